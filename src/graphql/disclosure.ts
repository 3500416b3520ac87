import { type ExecutionResult, GraphQLError, type GraphQLErrorOptions, type Source } from 'graphql';
import type { Context } from './context.ts';
import type { Operation } from './documents.ts';
import { badInput, type CodedError, disclose, toGraphQLError } from './errors.ts';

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

/** A result with only what a client may know of its errors. */
export function disclosed(
  { data, errors }: ExecutionResult,
  { document }: Operation,
  context: Context,
): ExecutionResult {
  if (!errors) return { data };
  // Several fields may fail with one cause, which is logged once.
  const causes = new Map<Error, CodedError>();
  const shown = errors.map((error) => {
    const cause = error.originalError ?? error;
    // A null variable in an argument that must not be null is found only at this stage.
    const isBadArgument = cause instanceof GraphQLError && error.message.startsWith('Argument "');
    const coded =
      causes.get(cause) ??
      disclose(isBadArgument ? badInput(error.message) : cause, context.log, context.caller.requestId);
    causes.set(cause, coded);
    return toGraphQLError(coded, placeOf(error, document.loc?.source));
  });
  return { errors: shown, data };
}
