import { messageOf, OperatorError } from '../faults.ts';
import type { Tls } from './address.ts';

/** The first that matches the cause, or its code, is the cure. */
export type Cures = [RegExp, string][];

const LACKS_TLS = /does not support SSL|ssl not enabled/;

const CURES: Cures = [
  [/ERR_INVALID_URL|URI malformed/, 'In the password of DATABASE_URL, write / as %2F and % as %25.'],
  [/ERR_TLS_CERT_ALTNAME|altnames/, "In DATABASE_URL, use the certificate's host name, or sslmode=verify-ca."],
  [/CERT|UNABLE_TO_VERIFY/, "Add sslrootcert=FILE to DATABASE_URL, with your provider's CA certificate."],
  [LACKS_TLS, 'Turn TLS on in the database, or use sslmode=disable in DATABASE_URL.'],
  [/timeout expired/, 'Check DATABASE_URL. If the database is slow to wake, add connect_timeout=30 to it.'],
  [/standby|read-only/, 'Point DATABASE_URL at the primary.'],
];

/** A failure at the start, as one line. */
export function cannotOpen(database: string, error: unknown, ownCures: Cures): OperatorError {
  if (error instanceof OperatorError) return error;
  const cause = messageOf(error).replace(/\.?\s*$/, '');
  const signs = `${Reflect.get(Object(error), 'code')} ${cause}`;
  const [, cure = 'Check DATABASE_URL.'] = [...ownCures, ...CURES].find(([pattern]) => pattern.test(signs)) ?? [];
  return new OperatorError(`Cannot open the ${database} database: ${cause}. ${cure}`);
}

/** Tries each way in turn, for as long as the server may want TLS where a try had none, or the reverse. */
export async function withFirstTls<T>(
  choices: Tls[],
  refusesLogin: (error: unknown) => boolean,
  connect: (ssl: Tls) => Promise<T>,
): Promise<T> {
  let failure: unknown;
  for (const ssl of choices) {
    try {
      return await connect(ssl);
    } catch (error) {
      const lacksTls = LACKS_TLS.test(messageOf(error));
      if (!failure || !lacksTls) failure = error;
      if (!lacksTls && !refusesLogin(error)) break;
    }
  }
  throw failure;
}

/** However long the start may wait for a connection, a request needs its answer before its client gives up. */
export const requestWait = (connectTimeoutMs = 0): number => Math.min(connectTimeoutMs || 20_000, 20_000);
