import { type BuilderTypes, builder } from '../../graphql/builder.ts';
import { DeletePayload, deletionOf, payloadOf, recordPayload } from '../../graphql/payload.ts';
import { accountOf } from '../../graphql/viewer.ts';
import { DESCRIBE, targetArgs } from '../../records/fields.ts';
import { updateProfile } from './own-account.ts';
import { Role, User, userConnection } from './queries.ts';
import { createUser, deleteUser, updateUser } from './user-writes.ts';

export const UserPayload = recordPayload(User, userConnection);

export function profileFields(t: PothosSchemaTypes.InputFieldBuilder<BuilderTypes, 'InputObject'>) {
  return {
    email: t.string({ description: 'A login. An account needs at least one login.' }),
    mobile: t.string({ description: 'A login: a Chinese mobile number, or any in E.164 form.' }),
    username: t.string({ description: 'A login: up to 32 letters, digits, ".", "_" or "-".' }),
    age: t.int({ description: 'From 1 to 120.' }),
    birthday: t.field({ type: 'Date', description: 'The date of birth.' }),
  };
}

const UserCreateInput = builder.inputType('UserCreateInput', {
  description: 'A new user.',
  fields: (t) => ({
    ...profileFields(t),
    name: t.string({ required: true, description: 'Not blank.' }),
    password: t.string({
      description: '6 to 128 characters. Without one, the user can sign in only with a phone code.',
    }),
    role: t.field({ type: Role, description: 'MEMBER unless given.' }),
  }),
});

const UserUpdateInput = builder.inputType('UserUpdateInput', {
  description: 'Changes to a user.',
  fields: (t) => ({
    ...profileFields(t),
    name: t.string({ description: 'Not blank.' }),
    password: t.string({ description: "6 to 128 characters. Setting it ends the user's sessions." }),
    role: t.field({
      type: Role,
      description: 'It holds from the next request. The last administrator cannot be demoted.',
    }),
  }),
});

const ProfileUpdateInput = builder.inputType('ProfileUpdateInput', {
  description: "Changes to the caller's own account.",
  fields: (t) => ({
    ...profileFields(t),
    name: t.string({ description: 'Not blank.' }),
    code: t.string({ description: 'The code from `phoneCodeSend`, required with a new mobile number.' }),
  }),
});

builder.mutationFields((t) => ({
  userCreate: t.field({
    description:
      "Adds a user. The first administrator secures an open server, and takes over the local owner's records.",
    access: 'ADMIN',
    type: UserPayload,
    args: { input: t.arg({ type: UserCreateInput, required: true, description: DESCRIBE.create }) },
    resolve: (_, { input }, context) => payloadOf(createUser(context, input, context.services.handOver)),
  }),
  userUpdate: t.field({
    description: "Changes a user's profile, password or role.",
    access: 'ADMIN',
    type: UserPayload,
    args: { ...targetArgs, input: t.arg({ type: UserUpdateInput, required: true, description: DESCRIBE.update }) },
    resolve: (_, { id, ifVersion, input }, context) =>
      payloadOf(updateUser(context, { restId: User.restIdIn(id), ifVersion }, input, context.services.handOver)),
  }),
  userDelete: t.field({
    description: 'Deletes a user, with their todos, sessions and keys. Their orders, checkouts and articles stay.',
    access: 'ADMIN',
    type: DeletePayload,
    args: targetArgs,
    resolve: (_, { id, ifVersion }, context) =>
      deletionOf(User, deleteUser(context, { restId: User.restIdIn(id), ifVersion }, context.services.handOver)),
  }),
  profileUpdate: t.field({
    description: "Changes the caller's own account.",
    access: 'MEMBER',
    type: UserPayload,
    args: { input: t.arg({ type: ProfileUpdateInput, required: true, description: DESCRIBE.update }) },
    resolve: (_, { input }, context) => payloadOf(updateProfile(context, accountOf(context.viewer), input)),
  }),
}));
