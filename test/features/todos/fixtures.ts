import { MEMBERS, naming, OWNER } from '../../support/rows.ts';

export const required = { Todo: { title: 'A todo' } };

export const access = {
  query: {
    todos: [MEMBERS],
    todo: [OWNER, 'id: "$todo"'],
  },
  mutation: {
    todoCreate: [MEMBERS, 'input: { title: "a" }'],
    todoUpdate: [OWNER, 'id: "$todo", input: {}'],
    todoDelete: [OWNER, 'id: "$todo"'],
  },
  routes: {
    'GET /todos': [MEMBERS],
    'POST /todos': [MEMBERS],
    'GET /todos/:id': [OWNER, '$todo'],
    'PUT /todos/:id': [OWNER, '$todo'],
    'DELETE /todos/:id': [OWNER, '$todo'],
    'GET /api/todos': [MEMBERS],
    'POST /api/todos': [MEMBERS],
    'GET /api/todos/:id': [OWNER, '$todo'],
    'PUT /api/todos/:id': [OWNER, '$todo'],
    'DELETE /api/todos/:id': [OWNER, '$todo'],
  },
  body: () => [{ title: 'a' }],
  makers: {
    todo: async ({ member }) => (await member.create('Todo')).restId,
  },
};

export async function fill({ member }) {
  await member.create('Todo', { title: 'Zähle "alle" 唱片 😀', description: 'One\r\ntwo', completed: true });
  await member.remove('Todo', (await member.create('Todo')).id);
}

export async function furnish({ shop }) {
  await shop.create('Todo', { title: 'Count', description: 'The crates', completed: true });
}

export const scenarios = {
  'GET /todos': [[200, '', undefined, [{ ID: 1, DeletedAt: null, title: 'Count', description: 'The crates' }]]],
  'GET /todos/{id}': [
    [200, '+01', undefined, { ID: 1 }],
    [404, 'x', undefined, { error: 'Todo not found' }],
  ],
  'POST /todos': [
    [200, '', { title: 'New' }, { ID: 2, description: '' }],
    [400, '', '{"title":', { error: 'Invalid JSON data' }],
    [400, '', { title: 5 }, { error: naming('title') }],
  ],
  'PUT /todos/{id}': [
    [200, '1', { title: 'Only' }, { title: 'Only', description: '' }],
    [404, '99', { title: 'a' }],
  ],
  'DELETE /todos/{id}': [
    [200, '1', undefined, { message: 'Todo with ID 1 deleted' }],
    [404, '1'],
  ],
  'GET /api/todos': [[200, '', undefined, { count: 1, data: [{ id: 1, title: 'Count', completed: true }] }]],
  'GET /api/todos/{id}': [
    [200, '1', undefined, { data: { id: 1 } }],
    [404, '-1', undefined, { error: 'Todo does not exist' }],
    [400, '1.5', undefined, { error: 'Invalid ID' }],
  ],
  'POST /api/todos': [
    [
      201,
      '',
      { id: 9, title: 'New', completed: true },
      { data: { id: 2, completed: false }, message: 'Todo successfully created' },
    ],
  ],
  'PUT /api/todos/{id}': [
    [200, '1', { title: 'Only' }, { data: { completed: false }, message: 'Todo updated successfully' }],
    [400, '1', { title: 'a', completed: 'yes' }, { error: naming('completed') }],
    [404, '99', { title: 'a' }],
  ],
  'DELETE /api/todos/{id}': [
    [200, '1', undefined, { message: 'Todo deleted successfully' }],
    [404, '1'],
    [400, 'x'],
  ],
};
