import { badInput } from '../../graphql/errors.ts';
import { encodeId } from '../../graphql/ids.ts';
import type { Selected } from '../../graphql/typed.ts';
import { wholeList } from '../../rest/paging.ts';
import { errorRecord, family, integerId, messageRecord, route, USER_ERRORS } from '../../rest/route.ts';
import {
  boolean,
  digits,
  integer,
  list,
  noted,
  nullable,
  record,
  required,
  text,
  time,
  type ValueOf,
} from '../../rest/shape.ts';

const title = required('Price the new stock');

const todoId = ({ id }: { id: string }): { id: string } => ({ id: encodeId('Todo', id) });

const deletion = {
  method: 'DELETE',
  summary: 'Delete a todo',
  operation: `mutation ($id: ID!, $ifVersion: Int) { result: todoDelete(id: $id, ifVersion: $ifVersion) { ${USER_ERRORS} } }`,
  variables: todoId,
  gives: messageRecord,
} as const;

const todoRecord = record('TodoRecord', {
  ID: digits,
  CreatedAt: time,
  UpdatedAt: time,
  DeletedAt: nullable(text),
  title: text,
  description: text,
});

const RECORD = 'ID: restId CreatedAt: createdAt UpdatedAt: updatedAt title description';
const asRecord = (todo: Selected<'Todo', typeof RECORD>): ValueOf<typeof todoRecord> => ({ ...todo, DeletedAt: null });
const RECORD_FIELDS = { title, description: noted(text, { example: 'Two crates' }) };

export const recordTodoRoutes = family({
  name: 'Todos, record style',
  readId: (text) => integerId(text) ?? text,
  errorShape: errorRecord,
  errorBody({ kind, message, failedPart: format }) {
    if (kind === 'NOT_FOUND') return { error: 'Todo not found' };
    // The Gin service's words, where a client of it could have caused the failure.
    return { error: kind === 'MALFORMED' && !format ? 'Invalid JSON data' : message };
  },
  routes: [
    wholeList({
      path: '/todos',
      summary: 'List every todo, or one page',
      field: 'todos',
      selection: RECORD,
      gives: list(todoRecord),
      body: ({ nodes }) => nodes.map(asRecord),
    }),
    route({
      method: 'GET',
      path: '/todos/:id',
      summary: 'Read a todo',
      operation: `query ($id: ID!) { result: todo(id: $id) { ${RECORD} version } }`,
      version: ({ version }) => version,
      variables: todoId,
      gives: todoRecord,
      body: asRecord,
    }),
    route({
      method: 'POST',
      path: '/todos',
      summary: 'Add a todo',
      takes: RECORD_FIELDS,
      operation: `mutation ($input: TodoCreateInput!) { result: todoCreate(input: $input) { todo { ${RECORD} } ${USER_ERRORS} } }`,
      errors: ['QUOTA_REACHED'],
      variables: ({ fields }) => ({ input: fields }),
      gives: todoRecord,
      body: ({ todo }) => asRecord(todo),
    }),
    route({
      method: 'PUT',
      path: '/todos/:id',
      summary: "Replace a todo's title and description",
      takes: RECORD_FIELDS,
      operation: `mutation ($id: ID!, $ifVersion: Int, $input: TodoUpdateInput!) {
        result: todoUpdate(id: $id, ifVersion: $ifVersion, input: $input) { todo { ${RECORD} } ${USER_ERRORS} }
      }`,
      variables: (request) => ({ ...todoId(request), input: { description: '', ...request.fields } }),
      gives: todoRecord,
      body: ({ todo }) => asRecord(todo),
    }),
    route({ ...deletion, path: '/todos/:id', body: (_, { id }) => ({ message: `Todo with ID ${id} deleted` }) }),
  ],
});

const todo = record('Todo', { id: digits, title: text, completed: boolean });

const WRAPPED = 'id: restId title completed';
const todoWithMessage = record('TodoWithMessage', { data: todo, message: text });

export const wrappedTodoRoutes = family({
  name: 'Todos, wrapped style',
  readId(text) {
    const id = integerId(text);
    if (id === undefined) throw badInput('Invalid ID');
    return id;
  },
  errorShape: errorRecord,
  errorBody: ({ kind, message }) => ({ error: kind === 'NOT_FOUND' ? 'Todo does not exist' : message }),
  routes: [
    wholeList({
      path: '/api/todos',
      summary: 'List every todo, or one page',
      field: 'todos',
      selection: WRAPPED,
      gives: record('TodoList', { count: integer, data: list(todo) }),
      body: ({ nodes, count }) => ({ count, data: nodes }),
    }),
    route({
      method: 'GET',
      path: '/api/todos/:id',
      summary: 'Read a todo',
      operation: `query ($id: ID!) { result: todo(id: $id) { ${WRAPPED} version } }`,
      version: ({ version }) => version,
      variables: todoId,
      gives: record('WrappedTodo', { data: todo }),
      body: (data) => ({ data }),
    }),
    route({
      method: 'POST',
      path: '/api/todos',
      summary: 'Add a todo',
      takes: { title },
      operation: `mutation ($input: TodoCreateInput!) { result: todoCreate(input: $input) { todo { ${WRAPPED} } ${USER_ERRORS} } }`,
      errors: ['QUOTA_REACHED'],
      variables: ({ fields }) => ({ input: fields }),
      status: 201,
      gives: todoWithMessage,
      body: ({ todo }) => ({ data: todo, message: 'Todo successfully created' }),
    }),
    route({
      method: 'PUT',
      path: '/api/todos/:id',
      summary: "Replace a todo's title and state",
      takes: { title, completed: noted(boolean, { about: 'False if omitted.', example: true }) },
      operation: `mutation ($id: ID!, $ifVersion: Int, $input: TodoUpdateInput!) {
        result: todoUpdate(id: $id, ifVersion: $ifVersion, input: $input) { todo { ${WRAPPED} } ${USER_ERRORS} }
      }`,
      variables: (request) => ({ ...todoId(request), input: { completed: false, ...request.fields } }),
      gives: todoWithMessage,
      body: ({ todo }) => ({ data: todo, message: 'Todo updated successfully' }),
    }),
    route({ ...deletion, path: '/api/todos/:id', body: () => ({ message: 'Todo deleted successfully' }) }),
  ],
});
