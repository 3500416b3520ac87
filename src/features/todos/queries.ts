import type { Prisma, Todo as TodoRow } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { BY_AGE, connection, orderEnum, pageArgs } from '../../graphql/connection.ts';
import { nodeType } from '../../graphql/node.ts';
import { DESCRIBE, idArg, VERSION_COLUMNS, versionFields } from '../../records/fields.ts';
import { searchFilter } from '../../records/filters.ts';
import { visibleTodos } from './rules.ts';

export const Todo = nodeType<TodoRow>('Todo', {
  description: 'A task that only its owner can see.',
  visibleTo: visibleTodos,
  find: (client, restIds, omit) => client.todo.findMany({ where: { restId: { in: restIds } }, omit }),
  longTexts: { description: { fields: ['description'], limit: 'maxDescription' } },
  fields: (t) => ({
    title: t.exposeString('title', { description: 'What is to be done.' }),
    description: t.string({
      description: 'The details; may be empty.',
      resolve: (todo, _, context) => context.meter.countReturned(todo.description),
    }),
    completed: t.exposeBoolean('completed', { description: 'Whether it is done.' }),
    ...versionFields(t),
  }),
});

export const todoConnection = connection(Todo, BY_AGE, VERSION_COLUMNS);

const TodoOrder = orderEnum('Todo', BY_AGE);

const TodoFilter = builder.inputType('TodoFilter', {
  description: 'Conditions on todos.',
  fields: (t) => ({
    search: t.string({ description: DESCRIBE.search('title or the description') }),
    completed: t.boolean({ description: 'Only the done ones, or only the others.' }),
  }),
});

builder.queryFields((t) => ({
  todo: t.field({
    description: "One of the caller's todos.",
    access: 'MEMBER',
    type: Todo.ref,
    nullable: true,
    args: idArg,
    resolve: (_, { id }, context) => Todo.load(context, Todo.restIdIn(id)),
  }),
  todos: t.field({
    description: "The caller's todos.",
    access: 'MEMBER',
    type: todoConnection.ref,
    args: {
      ...pageArgs,
      filter: t.arg({ type: TodoFilter, description: DESCRIBE.filter }),
      orderBy: t.arg({ type: TodoOrder, description: DESCRIBE.orderBy }),
    },
    resolve(_, args, context) {
      const where: Prisma.TodoWhereInput = {
        AND: [visibleTodos(context.viewer), searchFilter(context, 'Todo', args.filter?.search)],
        completed: args.filter?.completed ?? undefined,
      };
      return todoConnection.page(context, args, {
        find: (slice) => context.loader.read((client) => client.todo.findMany(slice(where))),
        count: () => context.loader.read((client) => client.todo.count({ where })),
      });
    },
  }),
}));
