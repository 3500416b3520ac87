import { builder } from '../../graphql/builder.ts';
import { DeletePayload, deletionOf, payloadOf, recordPayload } from '../../graphql/payload.ts';
import { accountOf } from '../../graphql/viewer.ts';
import { DESCRIBE, targetArgs } from '../../records/fields.ts';
import { Todo, todoConnection } from './queries.ts';
import { createTodo, deleteTodo, updateTodo } from './writes.ts';

const TodoPayload = recordPayload(Todo, todoConnection);

const TodoCreateInput = builder.inputType('TodoCreateInput', {
  description: 'A new todo.',
  fields: (t) => ({
    title: t.string({ required: true, description: 'Not blank.' }),
    description: t.string({ description: 'Empty unless given.' }),
    completed: t.boolean({ description: 'False unless given.' }),
  }),
});

const TodoUpdateInput = builder.inputType('TodoUpdateInput', {
  description: 'Changes to a todo.',
  fields: (t) => ({
    title: t.string({ description: 'Not blank.' }),
    description: t.string({ description: 'May be empty.' }),
    completed: t.boolean({ description: 'Whether it is done.' }),
  }),
});

builder.mutationFields((t) => ({
  todoCreate: t.field({
    description: 'Adds a todo for the caller.',
    access: 'MEMBER',
    atomic: true,
    type: TodoPayload,
    args: { input: t.arg({ type: TodoCreateInput, required: true, description: DESCRIBE.create }) },
    resolve: (_, { input }, context) => payloadOf(createTodo(context, accountOf(context.viewer), input)),
  }),
  todoUpdate: t.field({
    description: "Changes one of the caller's todos.",
    access: 'MEMBER',
    atomic: true,
    type: TodoPayload,
    args: { ...targetArgs, input: t.arg({ type: TodoUpdateInput, required: true, description: DESCRIBE.update }) },
    resolve: (_, { id, ifVersion, input }, context) =>
      payloadOf(updateTodo(context, accountOf(context.viewer), { restId: Todo.restIdIn(id), ifVersion }, input)),
  }),
  todoDelete: t.field({
    description: "Deletes one of the caller's todos.",
    access: 'MEMBER',
    atomic: true,
    type: DeletePayload,
    args: targetArgs,
    resolve: (_, { id, ifVersion }, context) =>
      deletionOf(Todo, deleteTodo(context, accountOf(context.viewer), { restId: Todo.restIdIn(id), ifVersion })),
  }),
}));
