import { Client, fetchExchange } from 'urql';
import { readStored, store, useStored } from '../browser/stored.ts';
import { CONNECTION, fetchWithin } from './connection.ts';
import { RENEW } from './entry-operations.ts';
import { dataOf } from './failures.ts';

export interface Tokens {
  accessToken: string;
  refreshToken: string;
  user: { id: string };
}

const KEY = 'session';

/** It sends no credential. Its wait is shorter than the 30 seconds for which a refresh token works twice. */
export const visitor = new Client({ ...CONNECTION, fetch: fetchWithin(20), exchanges: [fetchExchange] });

export const currentTokens = (): Tokens | undefined => readStored(KEY);
export const keepTokens = (tokens: Tokens | null): void => store(KEY, tokens ?? undefined);
export const useSignedInId = (): string | undefined => useStored<Tokens>(KEY)?.user.id;

let renewing: Promise<void> | undefined;

async function renewNow(): Promise<void> {
  const token = currentTokens()?.refreshToken;
  if (!token) return;
  const { session } = dataOf(await visitor.mutation(RENEW, { token })).result;
  // Another tab may have signed out, or in, meanwhile.
  if (currentTokens()?.refreshToken === token) keepTokens(session);
}

/** Only a refusal ends the session, and never a failed connection. Tabs take turns, where the browser has locks. */
export function renewTokens(): Promise<void> {
  renewing ??= (navigator.locks?.request(CONNECTION.url, renewNow) ?? renewNow()).finally(() => {
    renewing = undefined;
  });
  return renewing;
}
