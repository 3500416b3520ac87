import { linkEndpoints } from './link-pages.ts';
import { resetLetter, verificationLetter } from './mail-links.ts';
import './api-keys.ts';
import './queries.ts';
import './recovery-mutations.ts';
import './session-mutations.ts';
import './user-mutations.ts';
import { LOCAL_OWNER_ID } from '../../db/models.ts';
import type { Feature } from '../../records/feature.ts';
import type { HandOver } from '../../records/hand-over.ts';
import { handOverApiKeys } from './api-key-writes.ts';
import { forgetExpiredCredentials } from './chores.ts';
import type { AccountPolicy } from './policy.ts';
import { sessionFamilies } from './session-routes.ts';
import type { Signer } from './signer.ts';
import { userRoutes } from './user-routes.ts';

declare module '../../graphql/environment.ts' {
  interface Services {
    policy: AccountPolicy;
    signer: Signer;
    /** Every feature's, as one. */
    handOver: HandOver;
  }
}

export const accounts: Feature = {
  routes: [...sessionFamilies, userRoutes],
  endpoints: linkEndpoints,
  handOver: handOverApiKeys,
  tasks: [resetLetter, verificationLetter],
  chores: [forgetExpiredCredentials],
  backup: {
    User: { isBuiltIn: ({ id }) => id === LOCAL_OWNER_ID },
    // Any caller's failed sign-in leaves one.
    Attempt: { isIncidental: true },
  },
};
