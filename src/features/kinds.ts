import type { Kind } from '../records/transfer-spec.ts';
import { albumKind } from './albums/transfer.ts';
import { articleKind } from './articles/transfer.ts';
import { skuKind } from './skus/transfer.ts';
import { todoKind } from './todos/transfer.ts';

export const KINDS: Record<'albums' | 'articles' | 'skus' | 'todos', Kind> = {
  albums: albumKind,
  articles: articleKind,
  skus: skuKind,
  todos: todoKind,
};
