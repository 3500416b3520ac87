import { encodeId } from '../../graphql/ids.ts';
import type { InputOf, Selected } from '../../graphql/typed.ts';
import { numberedPage, PAGE_ARGUMENTS, PAGE_QUERY, PAGE_VARIABLES } from '../../rest/paging.ts';
import { errorRecord, family, integerId, messageRecord, route, USER_ERRORS } from '../../rest/route.ts';
import {
  type Bound,
  digits,
  integer,
  list,
  noted,
  oneOf,
  record,
  required,
  text,
  type ValueOf,
} from '../../rest/shape.ts';

export const user = record('User', { id: digits, name: text, email: text, age: integer, mobile: text, role: text });

export const USER = 'id: restId name email age mobile role';

/** What is not set has Go's zero value. */
export function asUser(row: Selected<'User', typeof USER>): ValueOf<typeof user> {
  return { ...row, email: row.email ?? '', age: row.age ?? 0, mobile: row.mobile ?? '', role: row.role ?? '' };
}

const FIELDS = {
  name: text,
  email: text,
  age: noted(integer, { about: 'From 1 to 120.', example: 30 }),
  username: text,
  password: text,
  role: oneOf('MEMBER', 'EDITOR', 'ADMIN'),
};

/** A client that sends back what it read sends zero values for what was not set. */
function inputOf({ name, email, age, username, password, role }: Bound<typeof FIELDS>): InputOf<'UserUpdateInput'> {
  return {
    name,
    email: email === '' ? null : email,
    age: age === 0 ? null : age,
    username: username || undefined,
    password: password || undefined,
    role,
  };
}

const oneUser = record('WrappedUser', { user });
const userId = ({ id }: { id: string }): { id: string } => ({ id: encodeId('User', id) });
const underPrefixes = (path: string): string[] => [`/api${path}`, `/api/v1${path}`];

export const userRoutes = family({
  name: 'Users',
  readId: (text) => integerId(text) ?? text,
  errorShape: errorRecord,
  errorBody: ({ kind, message }) => ({ error: kind === 'NOT_FOUND' ? 'User not found' : message }),
  routes: [
    route({
      method: 'GET',
      path: '/profile',
      aliases: ['/api/profile'],
      summary: "Read the caller's own account",
      access: 'MEMBER',
      operation: `{ result: viewer { ${USER} } }`,
      gives: record('Profile', { userID: digits, user }),
      body: (row) => ({ userID: row.id, user: asUser(row) }),
    }),
    route({
      method: 'GET',
      path: '/users',
      aliases: [...underPrefixes('/users'), '/user/list'],
      summary: 'List a page of users',
      query: PAGE_QUERY,
      operation: `query (${PAGE_VARIABLES}) { result: users(${PAGE_ARGUMENTS}) { totalCount nodes { ${USER} } } }`,
      variables: numberedPage,
      totalCount: ({ totalCount }) => totalCount,
      gives: record('UserList', { users: list(user) }),
      body: ({ nodes }) => ({ users: nodes.map(asUser) }),
    }),
    route({
      method: 'POST',
      path: '/users',
      aliases: [...underPrefixes('/users'), '/user'],
      summary: 'Add a user',
      takes: { ...FIELDS, name: required('New member'), email: required('member@example.com') },
      operation: `mutation ($input: UserCreateInput!) { result: userCreate(input: $input) { user { ${USER} } ${USER_ERRORS} } }`,
      variables: ({ fields }) => ({
        input: { ...inputOf(fields), name: fields.name, email: fields.email, age: fields.age },
      }),
      status: 201,
      errors: ['TAKEN'],
      gives: record('NewUser', { message: text, user }),
      body: (result) => ({ message: 'User created successfully', user: asUser(result.user) }),
    }),
    route({
      method: 'GET',
      path: '/users/:id',
      aliases: [...underPrefixes('/users/:id'), '/user/:id'],
      summary: 'Read a user',
      operation: `query ($id: ID!) { result: user(id: $id) { ${USER} version } }`,
      version: ({ version }) => version,
      variables: userId,
      gives: oneUser,
      body: (row) => ({ user: asUser(row) }),
    }),
    route({
      method: 'PUT',
      path: '/users/:id',
      aliases: [...underPrefixes('/users/:id'), '/user/:id'],
      summary: 'Change the fields that are sent',
      takes: FIELDS,
      operation: `mutation ($id: ID!, $ifVersion: Int, $input: UserUpdateInput!) { result: userUpdate(id: $id, ifVersion: $ifVersion, input: $input) { user { ${USER} } ${USER_ERRORS} } }`,
      variables: (request) => ({ ...userId(request), input: inputOf(request.fields) }),
      errors: ['TAKEN', 'IN_USE'],
      gives: oneUser,
      body: (result) => ({ user: asUser(result.user) }),
    }),
    route({
      method: 'DELETE',
      path: '/users/:id',
      aliases: [...underPrefixes('/users/:id'), '/user/:id', '/admin/users/:id'],
      summary: 'Delete a user',
      operation: `mutation ($id: ID!, $ifVersion: Int) { result: userDelete(id: $id, ifVersion: $ifVersion) { ${USER_ERRORS} } }`,
      variables: userId,
      errors: ['IN_USE'],
      gives: messageRecord,
      body: () => ({ message: 'User deleted' }),
    }),
  ],
});
