import { createSourceEventStream, type ExecutionArgs, type ExecutionResult, execute, locatedError } from 'graphql';
import type { Context } from './context.ts';
import { disclosed } from './disclosure.ts';
import type { Operation } from './documents.ts';

/** A stream keeps its document and its variables, so a long one counts as several. */
const CHARACTERS_PER_STREAM = 250;

async function* resultsOf(
  events: AsyncIterable<unknown>,
  operation: Operation,
  args: ExecutionArgs,
  context: Context,
): AsyncGenerator<ExecutionResult> {
  let close: (() => void) | undefined;
  try {
    const size = operation.size + JSON.stringify(args.variableValues).length;
    close = context.allowance.open('subscriptions', Math.ceil(size / CHARACTERS_PER_STREAM));
    for await (const rootValue of events) {
      const own = context.renewed();
      own.selectedNames = operation.selectedNames;
      const result = await execute({ ...args, rootValue, contextValue: own.enter() });
      const unsent = own.meter.handOver();
      own.finish();
      try {
        yield disclosed(result, operation, own);
        // It has been sent, but the transports would keep it until the next event.
        for (const key in result.data) delete result.data[key];
      } finally {
        unsent?.close();
      }
    }
  } catch (error) {
    yield disclosed({ errors: [locatedError(error, undefined)] }, operation, context);
  } finally {
    close?.();
  }
}

/** A subscription's results, or the one result that says why it could not start. */
export async function subscribe(
  operation: Operation,
  args: ExecutionArgs,
  context: Context,
): Promise<AsyncGenerator<ExecutionResult> | ExecutionResult> {
  const events = await createSourceEventStream({ ...args, contextValue: context.enter() });
  if (!(Symbol.asyncIterator in events)) return disclosed(events, operation, context);
  const source = events[Symbol.asyncIterator]();
  const results = resultsOf({ [Symbol.asyncIterator]: () => source }, operation, args, context);
  // A generator that is waiting for its next event would not notice `return`.
  const finish = results.return.bind(results);
  results.return = (value) => {
    context.finish();
    source.return?.().catch(() => {});
    return finish(value);
  };
  return results;
}
