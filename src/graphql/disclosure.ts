import { type ExecutionResult, GraphQLError, type GraphQLErrorOptions, type Source } from 'graphql';
import type { Context } from './context.ts';
import type { Operation } from './documents.ts';
import { asThrownOnPurpose, ClientError, disclose, toGraphQLError } from './errors.ts';

const lineStarts = new WeakMap<Source, number[]>();

/** A compiled operation's errors have only lines and columns, and Yoga drops those unless they come from positions. */
function placeOf({ path, locations }: GraphQLError, source: Source | undefined): GraphQLErrorOptions {
  if (!source) return { path };
  const starts = lineStarts.get(source) ?? [
    0,
    ...Array.from(source.body.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
  ];
  lineStarts.set(source, starts);
  return { path, source, positions: locations?.map(({ line, column }) => (starts[line - 1] ?? 0) + column - 1) };
}

/** An error makes a client try again, and can null the answers of the fields before it. So it says what is saved. */
function withSaved(error: ClientError, rootKey: string, saved: string[]): ClientError {
  if (saved.length === 0) return error;
  const { code, message, details } = error;
  if (!saved.includes(rootKey))
    return new ClientError(code, `${message} The writes in extensions.saved were saved, so do not repeat those.`, {
      ...details,
      saved,
    });
  const cause = message.replace(/ Try again[^.]*\.$/, '');
  return new ClientError(code, `The write was saved, so do not repeat it. Only its answer failed: ${cause}`, {
    reason: 'SAVED',
    saved,
  });
}

/** A result with only what a client may know of its errors. */
export function disclosed(
  { data, errors }: ExecutionResult,
  { document }: Operation,
  context: Context,
): ExecutionResult {
  if (!errors) return { data };
  // Several fields may fail with one cause, which is logged once.
  const causes = new Map<Error, ClientError>();
  const shown = errors.map((error) => {
    const cause = error.originalError ?? error;
    // A null variable in an argument that must not be null is found only at this stage.
    const isBadArgument = cause instanceof GraphQLError && error.message.startsWith('Argument "');
    // Where plugins run, one may have wrapped the resolver, and refused on purpose.
    const meant = isBadArgument || context.outer ? asThrownOnPurpose(cause) : cause;
    const known = causes.get(cause) ?? disclose(meant, context.log, context.caller.requestId);
    causes.set(cause, known);
    return toGraphQLError(
      withSaved(known, String(error.path?.[0]), context.saved),
      placeOf(error, document.loc?.source),
    );
  });
  return { errors: shown, data };
}
