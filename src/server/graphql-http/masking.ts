import type { ExecutionResult, GraphQLError } from 'graphql';
import { isAsyncIterable, mapAsyncIterator, type Plugin } from 'graphql-yoga';
import { asThrownOnPurpose, disclose, toGraphQLError } from '../../graphql/errors.ts';
import { CALL, type Call, refusalsOf, type ServerContext } from './call.ts';

function masked(result: ExecutionResult, call: Call): ExecutionResult {
  const { log, caller } = call.context;
  const errors = result.errors?.flatMap((error): readonly GraphQLError[] => {
    // Yoga marks what was thrown without being an error.
    const cause = error.extensions?.unexpected ? new Error(error.message) : error.originalError;
    if (!cause || (cause.name === 'GraphQLError' && !Reflect.get(cause, 'originalError'))) return [error];
    const meant = asThrownOnPurpose(cause);
    if (!('data' in result)) return refusalsOf(meant, call);
    return [toGraphQLError(disclose(meant, log, caller.requestId), { path: error.path, nodes: error.nodes })];
  });
  return errors ? { ...result, errors } : result;
}

/** Logs and hides a plugin's unexpected errors, as the server does its own. Yoga's masking would know no request id. */
export const useMasking: Plugin<object, ServerContext> = {
  onResultProcess({ result, setResult, serverContext }) {
    const mask = (each: ExecutionResult): ExecutionResult => masked(each, serverContext[CALL]);
    if (!Array.isArray(result)) setResult(isAsyncIterable(result) ? mapAsyncIterator(result, mask) : mask(result));
  },
};
