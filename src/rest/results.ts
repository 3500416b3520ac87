import type { ExecutionResult } from 'graphql';
import { badInput, toClientError } from '../graphql/errors.ts';
import type { UserError } from '../graphql/user-errors.ts';
import { preconditionFailed } from './preconditions.ts';

/** The operation's `result`, or else its error, thrown. */
export function resultOf({ data, errors }: ExecutionResult): unknown {
  const [error] = errors ?? [];
  if (error) throw toClientError(error);
  const result = data?.result;
  if (result === null || result === undefined) throw badInput([], 'NOT_FOUND');
  const userErrors: UserError[] = Reflect.get(Object(result), 'userErrors') ?? [];
  const leading = userErrors.find(({ code }) => code === 'INVALID') ?? userErrors[0];
  if (!leading) return result;
  // In REST, only a condition in a header can ask for a version.
  if (leading.code === 'STALE_VERSION') throw preconditionFailed();
  // Only `?expand=all` and checkouts select `field`. There a link to nothing is a fault of the body, not of the path.
  const isBadLink = leading.code === 'NOT_FOUND' && leading.field?.[0] === 'input';
  throw badInput(
    userErrors.map(({ message }) => message),
    isBadLink ? 'INVALID' : leading.code,
  );
}
