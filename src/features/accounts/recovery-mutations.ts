import { builder } from '../../graphql/builder.ts';
import { payloadOf, payloadType } from '../../graphql/payload.ts';
import { accountOf } from '../../graphql/viewer.ts';
import { resetByLink, sendPasswordReset, sendVerification, verifyByLink } from './recovery.ts';
import { provenOwn } from './rules.ts';
import { PASSWORD, SessionPayload } from './session-mutations.ts';
import { UserPayload } from './user-mutations.ts';

const MailPayload = payloadType<void>('MailPayload', 'The result of asking for a mail.');

const TOKEN = { required: true, description: "What follows `token=` in the mail's link. It works once." } as const;

builder.mutationFields((t) => ({
  passwordResetSend: t.field({
    description: 'Mails a link that lasts an hour. An address without an account gets the same answer.',
    access: 'VISITOR',
    signsIn: true,
    type: MailPayload,
    args: { email: t.arg.string({ required: true, description: "The account's address." }) },
    resolve: (_, { email }, context) => payloadOf(sendPasswordReset(context, email)),
  }),
  passwordReset: t.field({
    description: "Sets a new password, ends all of the account's sessions and API keys, and starts a new session.",
    access: 'VISITOR',
    signsIn: true,
    type: SessionPayload,
    args: { token: t.arg.string(TOKEN), newPassword: t.arg.string(PASSWORD) },
    resolve: (_, { token, newPassword }, context) => payloadOf(resetByLink(context, token, newPassword)),
  }),
  emailVerificationSend: t.field({
    description: "Mails the link that proves the caller's address again. Signing up, or a new address, sends it first.",
    access: 'MEMBER',
    type: MailPayload,
    resolve: (_root, _args, context) => payloadOf(sendVerification(context, accountOf(context.viewer))),
  }),
  emailVerify: t.field({
    description: "Proves an account's address. It signs nobody in.",
    access: 'VISITOR',
    signsIn: true,
    type: UserPayload,
    args: { token: t.arg.string(TOKEN) },
    resolve: (_, { token }, context) => payloadOf(verifyByLink(context, token).then(provenOwn)),
  }),
}));
