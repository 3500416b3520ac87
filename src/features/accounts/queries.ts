import type { LookUp } from '../../db/database.ts';
import { indexBy } from '../../db/merger.ts';
import { rowIds, type User as UserRow } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { BY_INSERTION, connection, pageArgs } from '../../graphql/connection.ts';
import type { Context } from '../../graphql/context.ts';
import { nodeType } from '../../graphql/node.ts';
import { DESCRIBE, idArg } from '../../records/fields.ts';
import { filterText } from '../../records/filters.ts';
import { isSelfOrAdministrator, REAL_USERS, usersWithLoginPart, visibleUsers } from './rules.ts';

export const Role = builder.enumType('Role', {
  description: 'What a user may do. Each role includes the ones before it: member, editor, administrator.',
  values: {
    MEMBER: { description: 'Keeps todos, and buys.' },
    EDITOR: { description: 'Reads drafts; writes articles, albums and SKUs; uploads files.' },
    ADMIN: { description: "Manages users, and sees everyone's orders and the metrics." },
  },
});

export const User = nodeType<UserRow>('User', {
  description:
    'An account. Its ids and name aside, its fields are null unless the caller is this user or an administrator.',
  visibleTo: visibleUsers,
  privateTo: isSelfOrAdministrator,
  find: (client, restIds) => client.user.findMany({ where: { id: { in: rowIds(restIds) } } }),
  fields: (t) => ({
    name: t.exposeString('name', { access: 'VISITOR', description: 'What others call this user.' }),
    email: t.exposeString('email', { nullable: true, description: 'A login, in lower case.' }),
    emailVerified: t.boolean({
      description: 'Whether a link that was sent to this `email` has been used.',
      nullable: true,
      resolve: ({ email, verifiedEmail }) => email !== null && email === verifiedEmail,
    }),
    mobile: t.exposeString('mobile', { nullable: true, description: 'A login.' }),
    username: t.exposeString('username', { nullable: true, description: 'A login, in lower case.' }),
    role: t.expose('role', { type: Role, nullable: true, description: 'What this user may do.' }),
    age: t.exposeInt('age', { nullable: true, description: 'In years, as it was given.' }),
    birthday: t.expose('birthday', { type: 'Date', nullable: true, description: 'The date of birth.' }),
    version: t.exposeInt('version', { nullable: true, description: DESCRIBE.version }),
    createdAt: t.expose('createdAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When the account was created.',
    }),
  }),
});

const usersById: LookUp<number, UserRow> = async (client, ids) =>
  indexBy(await client.user.findMany({ where: { id: { in: ids } } }), ({ id }) => id);

/** The user who made a record. Whoever sees the record sees their name. */
export function signedBy({ loader }: Context, id: number | null): Promise<UserRow | undefined> | null {
  return id === null ? null : loader.lookUp(usersById, id);
}

export const userConnection = connection(User, BY_INSERTION);

const UserFilter = builder.inputType('UserFilter', {
  description: 'Conditions on users.',
  fields: (t) => ({
    role: t.field({ type: Role, description: 'Exactly this role.' }),
    search: t.string({ description: 'A part of a login, in any letter case. With `_` or `%` in it, a whole one.' }),
  }),
});

builder.queryFields((t) => ({
  viewer: t.field({
    description: "The caller's own account; null for a visitor.",
    access: 'VISITOR',
    type: User.ref,
    nullable: true,
    resolve: (_root, _args, context) =>
      context.viewer.role === 'VISITOR' ? null : User.load(context, String(context.viewer.id)),
  }),
  user: t.field({
    description: 'One user.',
    access: 'ADMIN',
    type: User.ref,
    nullable: true,
    args: idArg,
    resolve: (_, { id }, context) => User.load(context, User.restIdIn(id)),
  }),
  users: t.field({
    description: 'The users, oldest first, without the built-in local owner.',
    access: 'ADMIN',
    type: userConnection.ref,
    args: { ...pageArgs, filter: t.arg({ type: UserFilter, description: DESCRIBE.filter }) },
    resolve(_, args, context) {
      const search = filterText('search', args.filter?.search);
      const where = {
        AND: [visibleUsers(context.viewer), REAL_USERS, search ? usersWithLoginPart(search) : {}],
        role: args.filter?.role ?? undefined,
      };
      return userConnection.page(context, args, {
        find: (slice) => context.loader.read((client) => client.user.findMany(slice(where))),
        count: () => context.loader.read((client) => client.user.count({ where })),
      });
    },
  }),
}));
