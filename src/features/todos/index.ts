import './mutations.ts';
import './queries.ts';
import type { Feature } from '../../records/feature.ts';
import { recordTodoRoutes, wrappedTodoRoutes } from './routes.ts';
import { todoChanges } from './rules.ts';
import { todoTransfer } from './transfer.ts';
import { handOverTodos } from './writes.ts';

export const todos: Feature = {
  routes: [recordTodoRoutes, wrappedTodoRoutes],
  changes: todoChanges,
  transfer: todoTransfer,
  handOver: handOverTodos,
};
