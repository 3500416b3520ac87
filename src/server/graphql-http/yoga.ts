import type { IncomingHttpHeaders } from 'node:http';
import { createYoga, type GraphQLParams, isAsyncIterable, type Plugin, type YogaServerInstance } from 'graphql-yoga';
import { messageOf, OperatorError } from '../../db/faults.ts';
import type { Context } from '../../graphql/context.ts';
import { asThrownOnPurpose } from '../../graphql/errors.ts';
import type { Executor } from '../../graphql/executor.ts';
import { staleTokenOf } from '../../graphql/viewer.ts';
import { viewerOf } from '../extensions/viewer.ts';
import {
  accept,
  badRequest,
  CALL,
  type Call,
  noteRetry,
  type Results,
  refusalsOf,
  type ServerContext,
  type Transport,
} from './call.ts';
import { GRAPHIQL, renderGraphiQL } from './graphiql.ts';
import { isRecord, type Params } from './params.ts';
import { missOf, type PersistedQueries } from './persisted.ts';
import { Pipeline } from './pipeline.ts';

/** In characters. It is room enough for a hash, and for what a plugin reads. */
const MAX_EXTENSIONS = 4096;

/** Last of all, since the server has read the request already, and writes the answer itself. */
const useTransport: Plugin<object, ServerContext> = {
  onRequestParse: ({ serverContext, setRequestParser }) => setRequestParser(() => serverContext[CALL].sent),
  onParams({ params, context }) {
    const { miss } = context[CALL];
    if (miss && !params.query) throw miss;
    if (typeof (params.operationName ?? '') !== 'string') throw badRequest('operationName must be a string.', 400);
  },
  onResultProcess({ result, serverContext, setResultProcessor }) {
    const { transport, take } = serverContext[CALL];
    if (Array.isArray(result)) return;
    if (!isAsyncIterable(result)) noteRetry(transport, result);
    if (!take) return;
    take(result);
    setResultProcessor((_, fetchAPI) => new fetchAPI.Response(null), '*/*');
  },
};

/** Without plugins, nothing needs the steps between. This goes from the parameters straight to the executor. */
function useExecutor(executor: Executor): Plugin<object, ServerContext> {
  async function run({ query, operationName, variables }: GraphQLParams, call: Call): Promise<Results> {
    try {
      const operation = await executor.prepareInTurns(query ?? '', operationName);
      accept(operation, call);
      return await executor.start(operation, variables ?? {}, call.context);
    } catch (error) {
      return { errors: refusalsOf(error, call) };
    }
  }
  return { onParams: ({ context, setParamsHandler }) => setParamsHandler(({ params }) => run(params, context[CALL])) };
}

/** Yoga speaks GraphQL over HTTP and serves GraphiQL. Operations on a WebSocket pass through it too. */
export class Yoga {
  private readonly server: YogaServerInstance<ServerContext, object>;
  private readonly hasPlugins: boolean;

  constructor(
    private readonly executor: Executor,
    private readonly persisted: PersistedQueries,
    plugins: object[],
  ) {
    this.hasPlugins = plugins.length > 0;
    const pipeline = this.hasPlugins ? new Pipeline(executor) : undefined;
    this.server = createYoga<ServerContext, object>({
      schema: pipeline?.schema ?? executor.schema,
      plugins: [...(pipeline?.around(plugins) ?? [useExecutor(executor)]), useTransport],
      graphiql: GRAPHIQL,
      renderGraphiQL,
      // The server does these for REST and GraphQL alike. No URL ends in a space.
      healthCheckEndpoint: ' ',
      cors: false,
      logging: false,
      maskedErrors: false,
      maxRequestBodySize: false,
      parserAndValidationCache: false,
    });
  }

  /** Drops what the operation has no use for, in place, so that nothing keeps it. */
  trim(sent: Params): void {
    // A plugin may supply or change the document.
    if (isRecord(sent.variables) && !this.hasPlugins)
      sent.variables = this.executor.declared(this.persisted.textOf(sent), sent.operationName, sent.variables);
    if (isRecord(sent.extensions) && JSON.stringify(sent.extensions).length > MAX_EXTENSIONS)
      sent.extensions = undefined;
  }

  /** Finds the operation's text, and throws if this caller may not run it. */
  callOf(transport: Transport, admitted: Context, sent: Params): Call {
    const wantsGraphiQL = transport.isRead && transport.request.headers.accept?.includes('text/html');
    if (!wantsGraphiQL) this.persisted.fillIn(sent, admitted.viewer);
    const miss = missOf(sent);
    if (sent.operationName === '') sent.operationName = undefined;
    this.trim(sent);
    const staleToken = staleTokenOf(admitted.viewer);
    if (staleToken && !miss && !this.executor.tryPrepare(sent.query, sent.operationName)?.signsIn) throw staleToken;
    return { transport, context: admitted.renewed(), sent, miss };
  }

  /** The body has been read, so the request has none. Compression is the server's. */
  async fetch(call: Call, { 'accept-encoding': _, ...sent }: IncomingHttpHeaders): Promise<Response> {
    const { isRead, request: req, search } = call.transport;
    const headers = { ...(this.hasPlugins && (sent as Record<string, string>)), accept: sent.accept ?? '*/*' };
    const init = { method: isRead ? 'GET' : 'POST', headers };
    const url = `http://localhost/graphql${this.hasPlugins ? search : ''}`;
    try {
      return await this.server.fetch(url, init, { [CALL]: call, req, viewer: viewerOf(call.context.viewer) });
    } catch (error) {
      throw asThrownOnPurpose(error);
    }
  }

  /** Lets the plugins finish. */
  async close(): Promise<void> {
    await this.server.dispose();
  }
}

export function startYoga(executor: Executor, persisted: PersistedQueries, plugins: object[]): Yoga {
  try {
    return new Yoga(executor, persisted, plugins);
  } catch (error) {
    throw new OperatorError(`A plugin failed to start: ${messageOf(error).replace(/\s+/g, ' ')}`);
  }
}
