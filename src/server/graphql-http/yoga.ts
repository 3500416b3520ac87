import { type ExecutionResult, GraphQLError } from 'graphql';
import {
  createYoga,
  type GraphiQLOptions,
  type GraphQLParams,
  type Plugin,
  type YogaServerInstance,
} from 'graphql-yoga';
import type { Context } from '../../graphql/context.ts';
import { requestErrors } from '../../graphql/errors.ts';
import type { Executor } from '../../graphql/executor.ts';
import type { Exchange } from '../../http/exchange.ts';
import { EXAMPLES } from './examples.ts';
import type { Params } from './params.ts';

/** What has been done with a request before Yoga gets it. */
export interface Admitted {
  exchange: Exchange;
  admitted: Context;
  sent: Params;
}

export type Yoga = YogaServerInstance<Admitted, object>;

const STATUSES: Record<string, number> = { RATE_LIMITED: 429, INTERNAL_SERVER_ERROR: 500, UNAVAILABLE: 503 };

function refusal(message: string, status: number, headers?: Record<string, string>): ExecutionResult {
  return { errors: [new GraphQLError(message, { extensions: { code: 'BAD_USER_INPUT', http: { status, headers } } })] };
}

/** Tells an HTTP client when to retry, though the status of a field's failure is 200. */
export function noteRetry(exchange: Exchange, { errors }: ExecutionResult): void {
  const retryAfter = errors?.find(({ extensions }) => extensions.retryAfter)?.extensions.retryAfter;
  if (retryAfter) exchange.headers['retry-after'] = String(retryAfter);
}

async function run(
  executor: Executor,
  params: GraphQLParams,
  { exchange, admitted }: Admitted,
): Promise<ExecutionResult | AsyncIterable<ExecutionResult>> {
  try {
    if (typeof (params.operationName ?? '') !== 'string') return refusal('operationName must be a string.', 400);
    const operation = executor.prepare(params.query ?? '', params.operationName);
    exchange.operationType = operation.type;
    if (operation.type === 'mutation' && exchange.isRead)
      return refusal('Send a mutation with POST.', 405, { allow: 'POST' });
    const result = await executor.start(operation, params.variables ?? {}, admitted);
    if (!(Symbol.asyncIterator in result)) noteRetry(exchange, result);
    return result;
  } catch (error) {
    const errors = requestErrors(error, admitted);
    for (const { extensions } of errors) {
      // `spec` makes the status 200 for a client that accepts only application/json.
      const status = STATUSES[String(extensions.code)];
      extensions.http = status ? { status } : { status: 400, spec: true };
    }
    noteRetry(exchange, { errors });
    return { errors };
  }
}

/** A press on one of GraphiQL's tabs starts a drag that moves the tab away, so the click misses it. */
const KEEP_TABS_STILL = '<style>.graphiql-tab { transform: none !important }</style>';

/** This page has every script inline, so it needs no network. */
async function renderGraphiQL(options?: GraphiQLOptions): Promise<string> {
  const page = (await import('@graphql-yoga/render-graphiql')).renderGraphiQL(options);
  return page.replace('<div id="root">', `${KEEP_TABS_STILL}$&`);
}

/** Yoga speaks GraphQL over HTTP and serves GraphiQL. It runs operations on the executor that REST uses too. */
export function createYogaServer(executor: Executor): Yoga {
  const useExecutor: Plugin<object, Admitted> = {
    onRequestParse: ({ serverContext, setRequestParser }) => setRequestParser(() => serverContext.sent),
    onParams: ({ context, setParamsHandler }) => setParamsHandler(({ params }) => run(executor, params, context)),
  };
  return createYoga<Admitted, object>({
    schema: executor.schema,
    plugins: [useExecutor],
    graphiql: { title: 'Gimlet', defaultTabs: EXAMPLES, credentials: 'omit' },
    renderGraphiQL,
    // The server does these for REST and GraphQL alike.
    cors: false,
    logging: false,
    maxRequestBodySize: false,
    parserAndValidationCache: false,
  });
}
