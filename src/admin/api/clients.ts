import { authExchange } from '@urql/exchange-auth';
import { Client, cacheExchange, type Exchange, fetchExchange } from 'urql';
import { CONNECTION, fetchWithin } from './connection.ts';
import { codeOf } from './failures.ts';
import { currentTokens, renewTokens } from './tokens.ts';

function signedIn(): Exchange {
  return authExchange(async ({ appendHeaders }) => ({
    addAuthToOperation(operation) {
      const tokens = currentTokens();
      return appendHeaders(operation, { authorization: tokens ? `Bearer ${tokens.accessToken}` : '' });
    },
    didAuthError: (error) => codeOf(error) === 'UNAUTHENTICATED',
    refreshAuth: renewTokens,
  }));
}

/** For what the screens show: the last answer at once, and then a fresh one. Each user gets a new one. */
export function newReader(): Client {
  const exchanges = [cacheExchange, signedIn(), fetchExchange];
  return new Client({ ...CONNECTION, fetch: fetchWithin(20), requestPolicy: 'cache-and-network', exchanges });
}

/** For writes, streams and single questions. It remembers nothing. */
export const direct = new Client({ ...CONNECTION, exchanges: [signedIn(), fetchExchange] });
