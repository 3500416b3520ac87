import { encodeId } from '../../graphql/ids.ts';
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

export interface UserRow {
  id: string;
  name: string;
  email: string | null;
  age: number | null;
  mobile: string | null;
  role: string;
}

export const USER = 'id: restId name email age mobile role';

/** What is not set has Go's zero value. */
export function asUser(row: UserRow): ValueOf<typeof user> {
  return { ...row, email: row.email ?? '', age: row.age ?? 0, mobile: row.mobile ?? '' };
}

const FIELDS = {
  name: text,
  email: text,
  age: noted(integer, { about: 'From 1 to 120.', example: 30 }),
  username: text,
  password: text,
  role: text,
};

/** A client that sends back what it read sends zero values for what was not set. */
function inputOf({ name, email, age, username, password, role }: Bound<typeof FIELDS>): object {
  return {
    name,
    email: email === '' ? null : email,
    age: age === 0 ? null : age,
    username: username || undefined,
    password: password || undefined,
    role,
  };
}

const ROLE = oneOf('MEMBER', 'EDITOR', 'ADMIN');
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
      body: (row: UserRow) => ({ userID: row.id, user: asUser(row) }),
    }),
    route({
      method: 'GET',
      path: '/users',
      aliases: [...underPrefixes('/users'), '/user/list'],
      summary: 'List a page of users',
      query: PAGE_QUERY,
      operation: `query (${PAGE_VARIABLES}) { result: users(${PAGE_ARGUMENTS}) { totalCount nodes { ${USER} } } }`,
      variables: numberedPage,
      totalCount: ({ totalCount }: { totalCount: number }) => totalCount,
      gives: record('UserList', { users: list(user) }),
      body: ({ nodes }: { nodes: UserRow[]; totalCount: number }) => ({ users: nodes.map(asUser) }),
    }),
    route({
      method: 'POST',
      path: '/users',
      aliases: [...underPrefixes('/users'), '/user'],
      summary: 'Add a user',
      takes: { ...FIELDS, name: required('New member'), email: required('member@example.com'), role: ROLE },
      operation: `mutation ($input: UserCreateInput!) { result: userCreate(input: $input) { user { ${USER} } ${USER_ERRORS} } }`,
      variables: ({ fields }) => ({ input: { ...inputOf(fields), email: fields.email, age: fields.age } }),
      status: 201,
      refusals: ['TAKEN'],
      gives: record('NewUser', { message: text, user }),
      body: (result: { user: UserRow }) => ({ message: 'User created successfully', user: asUser(result.user) }),
    }),
    route({
      method: 'GET',
      path: '/users/:id',
      aliases: [...underPrefixes('/users/:id'), '/user/:id'],
      summary: 'Read a user',
      operation: `query ($id: ID!) { result: user(id: $id) { ${USER} version } }`,
      versionAt: ['version'],
      variables: userId,
      gives: oneUser,
      body: (row: UserRow) => ({ user: asUser(row) }),
    }),
    route({
      method: 'PUT',
      path: '/users/:id',
      aliases: [...underPrefixes('/users/:id'), '/user/:id'],
      summary: 'Change the fields that are sent',
      takes: { ...FIELDS, role: ROLE },
      operation: `mutation ($id: ID!, $ifVersion: Int, $input: UserUpdateInput!) { result: userUpdate(id: $id, ifVersion: $ifVersion, input: $input) { user { ${USER} } ${USER_ERRORS} } }`,
      variables: (request) => ({ ...userId(request), input: inputOf(request.fields) }),
      refusals: ['TAKEN', 'IN_USE'],
      gives: oneUser,
      body: (result: { user: UserRow }) => ({ user: asUser(result.user) }),
    }),
    route({
      method: 'DELETE',
      path: '/users/:id',
      aliases: [...underPrefixes('/users/:id'), '/user/:id', '/admin/users/:id'],
      summary: 'Delete a user',
      operation: `mutation ($id: ID!, $ifVersion: Int) { result: userDelete(id: $id, ifVersion: $ifVersion) { ${USER_ERRORS} } }`,
      variables: userId,
      refusals: ['IN_USE'],
      gives: messageRecord,
      body: () => ({ message: 'User deleted' }),
    }),
  ],
});
