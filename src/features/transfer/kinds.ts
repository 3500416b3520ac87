import { albumKind } from '../albums/transfer.ts';
import { articleKind } from '../articles/transfer.ts';
import { skuKind } from '../skus/transfer.ts';
import { todoKind } from '../todos/transfer.ts';
import type { Kind } from './kind.ts';

export const KINDS: Record<'albums' | 'articles' | 'skus' | 'todos', Kind> = {
  albums: albumKind,
  articles: articleKind,
  skus: skuKind,
  todos: todoKind,
};
