import type { Context } from '../../graphql/context.ts';
import type { Environment } from '../../graphql/environment.ts';
import { ClientError } from '../../graphql/errors.ts';
import { argumentError, UserErrors } from '../../graphql/user-errors.ts';
import { type Account, accountOf, LOCAL_OWNER, requireAccess } from '../../graphql/viewer.ts';
import type { Exchange } from '../../http/exchange.ts';
import type { Endpoint } from '../../http/router.ts';
import type { Runner } from '../../http/runner.ts';
import { later } from '../../records/timers.ts';
import { holderNow } from '../accounts/credentials.ts';
import { exportNamed, sendExport } from '../imports/download.ts';
import { sendBackup } from './backup.ts';

const PATH = '/download';
const LASTS_S = 60;

/** Throws unless the account may have this kind of download. */
function senderOf(environment: Environment, account: Account, kind: string): (exchange: Exchange) => Promise<void> {
  const { backupRules, transfers } = environment.services;
  if (kind === 'backup') {
    requireAccess(account, 'ADMIN');
    if (!backupRules) throw new ClientError('FORBIDDEN', 'No backup can be downloaded while GIMLET_ADMIN is off.');
    return (exchange) => sendBackup(exchange, environment, backupRules);
  }
  const spec = exportNamed(environment, account, kind);
  if (spec) return (exchange) => sendExport(exchange, environment, account, spec, 'csv');
  const kinds = [...transfers.exportSpecs.map(({ name }) => name), 'backup'];
  throw new UserErrors(argumentError('kind', `must be one of: ${kinds.join(', ')}`, 'NOT_FOUND'));
}

/** The ticket goes in the query string, which is never logged. */
export async function createLink(context: Context, kind: string): Promise<string> {
  const account = accountOf(context.viewer);
  senderOf(context, account, kind);
  const { sessionId, keyHash } = account;
  const ticket = await context.services.signer.ticketFor({ kind, sessionId, keyHash }, later(context.now(), LASTS_S));
  return `${context.prefix}${PATH}?ticket=${ticket}`;
}

export function linkEndpoint({ admit, site }: Runner): Endpoint {
  return {
    method: 'GET',
    path: PATH,
    givesWay: true,
    async handle(exchange) {
      const context = await admit(exchange, { asVisitor: true });
      const claims = await context.services.signer.claimsOf(exchange.query.text('ticket') ?? '', context.now());
      const { kind, sessionId, keyHash } = Object(claims);
      // A link is worth no more than the credential that asked for it is now.
      const isOwners = claims && !sessionId && !keyHash && !(await site()).isSecured;
      const account = isOwners ? LOCAL_OWNER : await holderNow(context, { sessionId, keyHash });
      if (!account) throw new ClientError('FORBIDDEN', 'This link has expired. Ask for the download again.');
      await senderOf(context, account, kind)(exchange);
    },
  };
}
