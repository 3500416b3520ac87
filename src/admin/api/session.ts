import { fetchWithin } from './connection.ts';
import { SIGN_IN, SIGN_OUT } from './entry-operations.ts';
import { accepted, dataOf } from './failures.ts';
import { write } from './requests.ts';
import { keepTokens, type Tokens, visitor } from './tokens.ts';

/** The caller keeps the tokens. */
export async function startSession(login: string, password: string): Promise<Tokens | null> {
  return accepted(dataOf(await visitor.mutation(SIGN_IN, { input: { login, password } })).result).session;
}

/** This browser forgets the session even if the server cannot be told. */
export async function signOut(): Promise<void> {
  await write(SIGN_OUT, {}, { fetch: fetchWithin(5) }).catch(() => {});
  keepTokens(null);
}
