import { graphql, REFUSAL, TOKENS } from './graphql.ts';

// All that somebody below an editor sends. A server that runs only trusted documents trusts these too.

export const START = graphql(
  'query Start { viewer { id name email role } shop { name currency timeZone storefront } }',
);

export const SIGN_IN = graphql(
  'mutation SignIn($input: SignInInput!) { result: signIn(input: $input) { session { ...Tokens } userErrors { ...Refusal } } }',
  [TOKENS, REFUSAL],
);

export const RENEW = graphql(
  'mutation Renew($token: String!) { result: sessionRefresh(refreshToken: $token) { session { ...Tokens } } }',
  [TOKENS],
);

export const SIGN_OUT = graphql('mutation SignOut { result: signOut { userErrors { ...Refusal } } }', [REFUSAL]);

export const SEND_RESET = graphql(
  'mutation SendReset($email: String!) { result: passwordResetSend(email: $email) { userErrors { ...Refusal } } }',
  [REFUSAL],
);
