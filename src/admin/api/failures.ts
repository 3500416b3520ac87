import type { ResultOf } from 'gql.tada';
import { CombinedError, type OperationResult } from 'urql';
import { reworded } from '../formats/owners-words.ts';
import { sentence } from '../formats/words.ts';
import type { REFUSAL } from './graphql.ts';

export type UserError = ResultOf<typeof REFUSAL>;

/** The server's reasons for not saving something. */
export class Refusal extends Error {
  readonly reasons: UserError[];

  constructor(userErrors: UserError[]) {
    const causes = userErrors
      .filter(({ code }) => code !== 'ROLLED_BACK')
      .map((cause) => ({ ...cause, message: reworded(cause.message) }));
    super([...new Set(causes.map(({ message }) => sentence(message)))].join(' '));
    this.reasons = causes;
  }

  has(code: UserError['code']): boolean {
    return this.reasons.some((reason) => reason.code === code);
  }
}

export function dataOf<Data>({ data, error }: Pick<OperationResult<Data>, 'data' | 'error'>): Data {
  if (error || !data) throw error ?? new Error('The shop gave no answer.');
  return data;
}

export function accepted<Payload extends { userErrors: UserError[] }>(payload: Payload): Payload {
  if (payload.userErrors.length > 0) throw new Refusal(payload.userErrors);
  return payload;
}

export const codeOf = (error: unknown): unknown =>
  error instanceof CombinedError ? error.graphQLErrors[0]?.extensions.code : undefined;

const isUnanswered = (error: unknown): boolean => error instanceof CombinedError && error.graphQLErrors.length === 0;

/** A write that failed, but of which something is stored, or may be. */
export const mayBeSaved = (error: unknown): boolean =>
  isUnanswered(error) ||
  (error instanceof CombinedError && /^(MAYBE_)?SAVED$/.test(String(error.graphQLErrors[0]?.extensions.reason)));

/** Any failure, for a shopkeeper. */
export function inWords(error: unknown): string {
  if (!(error instanceof CombinedError)) return error instanceof Error ? error.message : String(error);
  if (error.response?.status === 413) return 'This is larger than the shop takes.';
  const [first] = error.graphQLErrors;
  if (!first) return 'The shop cannot be reached. Check your connection.';
  if (codeOf(error) === 'UNAUTHENTICATED') return 'You are signed out. Sign in again.';
  return sentence(reworded(first.message));
}

/** A write without an answer may have been saved all the same. */
export function failureOfWrite(error: unknown): string {
  return isUnanswered(error)
    ? 'The shop did not answer, so this may not have been saved. Check your connection, and look before you try again.'
    : inWords(error);
}
