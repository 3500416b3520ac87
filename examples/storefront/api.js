import { stored } from './stored.js';

/** @typedef {{ accessToken: string, refreshToken: string, expiresAt: string, user: { id: string, name: string } }} Session */

/** What an operation gives, which only its own text says. @typedef {any} Data */

export const ENDPOINT = new URL('../graphql', location.href);
export const SESSION = 'session { accessToken refreshToken expiresAt user { id name } }';
export const USER_ERRORS = 'userErrors { code field message }';

export const session = stored('session', /** @type {Session | null} */ (null));

/** The shop's reasons for refusing a write. */
export class Refusal extends Error {
  /** @param {{ code: string, field: string[] | null, message: string }[]} reasons */
  constructor(reasons) {
    super(reasons.map(({ message }) => `${message.replace(/^./, (first) => first.toUpperCase())}.`).join(' '));
    this.reasons = reasons;
  }
}

/** @param {string} query @param {object} variables @param {string} [token] @returns {Promise<Data>} */
async function send(query, variables, token) {
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  return fetch(ENDPOINT, { method: 'POST', headers, body: JSON.stringify({ query, variables }) })
    .then((response) => response.json())
    .catch(() => ({ errors: [{ message: 'The shop cannot be reached. Please try again.' }] }));
}

/** Trades the refresh token. Two tabs may do so at once, which the server allows for. */
export async function renewSession() {
  const token = session.get()?.refreshToken;
  if (!token) return;
  const { data } = await send(`mutation ($token: String!) { sessionRefresh(refreshToken: $token) { ${SESSION} } }`, {
    token,
  });
  if (data && session.get()?.refreshToken === token) session.set(data.sessionRefresh.session);
}

/** @param {string} query @param {object} variables @returns {Promise<Data>} */
export async function ask(query, variables = {}) {
  const attempt = () => send(query, variables, session.get()?.accessToken);
  let answer = await attempt();
  if (answer.errors?.[0].extensions?.code === 'UNAUTHENTICATED') answer = await renewSession().then(attempt);
  if (answer.errors) throw new Error(answer.errors[0].message);
  return answer.data;
}

/** Gives a mutation's payload, or throws its `Refusal`. @param {string} mutation @param {object} variables @returns {Promise<Data>} */
export async function write(mutation, variables = {}) {
  const [payload] = Object.values(await ask(mutation, variables));
  if (payload.userErrors.length > 0) throw new Refusal(payload.userErrors);
  return payload;
}
