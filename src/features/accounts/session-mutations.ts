import { builder } from '../../graphql/builder.ts';
import { payloadOf, payloadType } from '../../graphql/payload.ts';
import { accountOf } from '../../graphql/viewer.ts';
import { changePassword, signUp, signUpWithMobile } from './own-account.ts';
import { type SentCode, sendPhoneCode } from './phone-codes.ts';
import { User } from './queries.ts';
import { provenOwn } from './rules.ts';
import { refreshSession, type Session, signIn, signInWithCode, signOut } from './sessions.ts';
import { profileFields } from './user-mutations.ts';

const SessionType = builder.objectRef<Session>('Session').implement({
  description: 'The tokens of one sign-in.',
  fields: (t) => ({
    accessToken: t.exposeString('accessToken', {
      description: 'Send it as `Authorization: Bearer …`. It lasts 15 minutes.',
    }),
    refreshToken: t.exposeString('refreshToken', { description: 'Give it to `sessionRefresh` within 30 days.' }),
    expiresAt: t.expose('expiresAt', { type: 'DateTime', description: 'When the access token expires.' }),
    user: t.field({
      description: 'Who signed in, with their private fields.',
      type: User.ref,
      resolve: ({ user }) => provenOwn(user),
    }),
  }),
});

export const SessionPayload = payloadType<Session>('SessionPayload', 'The result of signing in.');
builder.objectField(SessionPayload, 'session', (t) =>
  t.expose('value', { type: SessionType, nullable: true, description: 'Null after a refusal.' }),
);

const PhoneCodePayload = payloadType<SentCode>('PhoneCodePayload', 'The result of asking for a phone code.');
builder.objectFields(PhoneCodePayload, (t) => ({
  mobile: t.string({
    description: 'The number that the code went to.',
    nullable: true,
    resolve: ({ value }) => value?.mobile,
  }),
  expiresAt: t.field({
    description: 'When the code expires.',
    type: 'DateTime',
    nullable: true,
    resolve: ({ value }) => value?.expiresAt,
  }),
}));

const SignOutPayload = payloadType<void>('SignOutPayload', 'The result of signing out.');

export const PASSWORD = { required: true, description: '6 to 128 characters.' } as const;
const MOBILE = { required: true, description: 'A Chinese mobile number, or any in E.164 form.' } as const;
const CODE = { required: true, description: 'The code from `phoneCodeSend`.' } as const;

const SignUpInput = builder.inputType('SignUpInput', {
  description: 'A new member.',
  fields: (t) => ({
    ...profileFields(t),
    name: t.string({ required: true, description: 'Not blank.' }),
    password: t.string(PASSWORD),
    code: t.string({ description: 'The code from `phoneCodeSend`, required with a mobile number.' }),
  }),
});

const SignUpWithMobileInput = builder.inputType('SignUpWithMobileInput', {
  description: "A new member, as a phone's registration form has it.",
  fields: (t) => ({
    mobile: t.string(MOBILE),
    code: t.string(CODE),
    nickname: t.string({ required: true, description: "2 to 10 characters. It becomes the user's name." }),
    password: t.string(PASSWORD),
    passwordConfirmation: t.string({ required: true, description: 'The password again.' }),
    birthday: t.field({ type: 'Date', description: 'The date of birth.' }),
  }),
});

const SignInInput = builder.inputType('SignInInput', {
  description: 'A login and its password.',
  fields: (t) => ({
    login: t.string({
      required: true,
      description: 'An email address, a mobile number or a username, in any letter case.',
    }),
    password: t.string({ required: true, description: 'The password.' }),
  }),
});

const SignInWithCodeInput = builder.inputType('SignInWithCodeInput', {
  description: 'A mobile number and the code that was sent to it.',
  fields: (t) => ({ mobile: t.string(MOBILE), code: t.string(CODE) }),
});

const PasswordChangeInput = builder.inputType('PasswordChangeInput', {
  description: 'The old password and the new one.',
  fields: (t) => ({
    currentPassword: t.string({ required: true, description: 'The password until now.' }),
    newPassword: t.string(PASSWORD),
  }),
});

builder.mutationFields((t) => ({
  signUp: t.field({
    description: 'Creates a member, and signs them in.',
    access: 'VISITOR',
    signsIn: true,
    type: SessionPayload,
    args: { input: t.arg({ type: SignUpInput, required: true, description: 'The new account.' }) },
    resolve: (_, { input }, context) => payloadOf(signUp(context, input)),
  }),
  signUpWithMobile: t.field({
    description: 'Like `signUp`, with a nickname and a repeated password.',
    access: 'VISITOR',
    signsIn: true,
    type: SessionPayload,
    args: { input: t.arg({ type: SignUpWithMobileInput, required: true, description: 'The new account.' }) },
    resolve: (_, { input }, context) => payloadOf(signUpWithMobile(context, input)),
  }),
  signIn: t.field({
    description: 'Starts a session with a password.',
    access: 'VISITOR',
    signsIn: true,
    type: SessionPayload,
    args: { input: t.arg({ type: SignInInput, required: true, description: 'The credentials.' }) },
    resolve: (_, { input }, context) => payloadOf(signIn(context, input)),
  }),
  signInWithCode: t.field({
    description: 'Starts a session with a phone code.',
    access: 'VISITOR',
    signsIn: true,
    type: SessionPayload,
    args: { input: t.arg({ type: SignInWithCodeInput, required: true, description: 'The credentials.' }) },
    resolve: (_, { input }, context) => payloadOf(signInWithCode(context, input)),
  }),
  phoneCodeSend: t.field({
    description: 'Sends a four-digit code. It lasts five minutes, works once, and dies after five wrong tries.',
    access: 'VISITOR',
    signsIn: true,
    type: PhoneCodePayload,
    args: { mobile: t.arg.string(MOBILE) },
    resolve: (_, { mobile }, context) => payloadOf(sendPhoneCode(context, mobile)),
  }),
  sessionRefresh: t.field({
    description:
      'Trades a refresh token for new tokens. It works again for 30 seconds, for other tabs. Using it after that ends its session.',
    access: 'VISITOR',
    signsIn: true,
    type: SessionPayload,
    args: { refreshToken: t.arg.string({ required: true, description: "The session's latest refresh token." }) },
    resolve: (_, { refreshToken }, context) => payloadOf(refreshSession(context, refreshToken)),
  }),
  signOut: t.field({
    description: "Ends the caller's session.",
    access: 'MEMBER',
    type: SignOutPayload,
    args: { everywhere: t.arg.boolean({ description: "End all of the caller's sessions." }) },
    resolve: (_, { everywhere }, context) =>
      payloadOf(signOut(context, accountOf(context.viewer), everywhere ?? false)),
  }),
  passwordChange: t.field({
    description: "Changes the caller's password, ends all of their sessions, and starts a new one.",
    access: 'MEMBER',
    type: SessionPayload,
    args: { input: t.arg({ type: PasswordChangeInput, required: true, description: 'The passwords.' }) },
    resolve: (_, { input }, context) => payloadOf(changePassword(context, accountOf(context.viewer), input)),
  }),
}));
