import type { Todo } from '../../db/models.ts';
import { inputError } from '../../graphql/user-errors.ts';
import { idColumn, type TransferSpec } from '../../records/transfer-spec.ts';
import { validate } from '../../records/validation.ts';
import { foldedTodo, TODO_DEFAULTS, todoChanges, todoRules } from './rules.ts';

export const todoTransfer: TransferSpec<Todo, Pick<Todo, 'title' | 'description' | 'completed' | 'ownerId'>> = {
  name: 'todos',
  table: 'Todo',
  subject: todoChanges,
  owned: true,
  columns: {
    ...idColumn('digits', 'todo_id'),
    title: { type: 'text', required: true },
    description: { type: 'text', clearable: true },
    completed: { type: 'flag', aliases: ['done'] },
  },
  find: (client, query) => client.todo.findMany(query),
  check(input, existing, { limits, ownerId }) {
    const isAnothers = existing && existing.ownerId !== ownerId;
    const error = isAnothers && inputError('restId', "belongs to another user's todo", 'TAKEN');
    return { ...validate(todoRules(limits), { ...TODO_DEFAULTS, ...existing, ...input }, [error]), ownerId };
  },
  columnsFor: (values) => ({ ...values, ...foldedTodo(values) }),
  update: (tx, id, data) => tx.todo.update({ where: { id }, data }),
};
