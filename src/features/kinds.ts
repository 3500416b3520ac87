import type { TransferSpec } from '../records/transfer-spec.ts';
import { albumTransfer } from './albums/transfer.ts';
import { articleTransfer } from './articles/transfer.ts';
import { skuTransfer } from './skus/transfer.ts';
import { todoTransfer } from './todos/transfer.ts';

export const KINDS: Record<'albums' | 'articles' | 'skus' | 'todos', TransferSpec> = {
  albums: albumTransfer,
  articles: articleTransfer,
  skus: skuTransfer,
  todos: todoTransfer,
};
