import { randomUUID } from 'node:crypto';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { type ExecutionArgs, type ExecutionResult, type GraphQLError, GraphQLSchema, parse } from 'graphql';
import { CloseCode, handleProtocols, makeServer, type Server, type SubscribePayload } from 'graphql-ws';
import type { Logger } from 'pino';
import { WebSocketServer } from 'ws';
import { HELD_FROM } from '../../graphql/allowance.ts';
import { disclose, type ErrorCode, requestErrors, tooComplex } from '../../graphql/errors.ts';
import type { Caller } from '../../graphql/viewer.ts';
import { tooDeep } from '../../http/bodies/sent.ts';
import type { Gate } from '../gate.ts';
import type { Settings } from '../settings.ts';
import { isDeeperThan } from './params.ts';
import { ClientSocket } from './socket.ts';
import { runOnSocket } from './socket-calls.ts';
import { credentialsIn, paramsIn, trimmed } from './socket-messages.ts';
import type { Yoga } from './yoga.ts';

export interface SocketOptions {
  yoga: Yoga;
  gate: Gate;
  log: Logger;
  settings: Settings;
}

/** graphql-ws wants something to run. By then the operation has started, and its results stand as the root value. */
const STARTED = { schema: new GraphQLSchema({}), document: parse('{ started }') };

const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;
const CLOSE_CODES: Partial<Record<ErrorCode, number>> = {
  UNAUTHENTICATED: CloseCode.Forbidden,
  INTERNAL_SERVER_ERROR: CloseCode.InternalServerError,
};

/** `/graphql` over WebSocket. Each operation passes the same gate and Yoga as one over HTTP. */
export class GraphQLSockets {
  private readonly sockets: WebSocketServer;
  private readonly protocol: Server<ClientSocket>;
  private readonly starting = new Set<Promise<unknown>>();

  constructor(private readonly options: SocketOptions) {
    const { maxBody, readTimeout } = options.settings;
    this.sockets = new WebSocketServer({ noServer: true, maxPayload: maxBody, handleProtocols });
    const started = ({ rootValue }: ExecutionArgs): ExecutionResult => rootValue as ExecutionResult;
    this.protocol = makeServer<Record<string, unknown> | undefined, ClientSocket>({
      connectionInitWaitTimeout: readTimeout * 1000,
      onConnect: ({ extra, connectionParams }) =>
        this.greet(extra, this.caller(extra, this.headersOf(extra, connectionParams))),
      onSubscribe: ({ extra, connectionParams, subscriptions }, _id, payload) => {
        const start = this.start(
          extra,
          this.headersOf(extra, connectionParams),
          payload,
          Object.keys(subscriptions).length,
        );
        this.starting.add(start);
        return start.finally(() => this.starting.delete(start));
      },
      execute: started,
      subscribe: started,
    });
  }

  /** Throws if the address has too many sockets open. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const { gate } = this.options;
    const allowance = gate.allowanceOf(gate.caller(request, ''));
    if (!socket.destroyed) socket.once('close', allowance.open('sockets', 1));
    this.sockets.handleUpgrade(request, socket, head, (opened) =>
      this.serve(new ClientSocket(opened, request, allowance)),
    );
  }

  /** Lets mutations answer, then tells the clients to reconnect. */
  async close(): Promise<void> {
    this.sockets.close();
    await Promise.all(this.starting);
    await new Promise(setImmediate);
    for (const socket of this.sockets.clients) {
      socket.close(GOING_AWAY, 'The server is stopping');
      setTimeout(() => socket.terminate(), 1000).unref();
    }
  }

  private headersOf({ request }: ClientSocket, params: Record<string, unknown> | undefined): IncomingHttpHeaders {
    return { ...request.headers, ...credentialsIn(params ?? {}, this.options.settings.maxHeaders) };
  }

  private caller({ socket, request }: ClientSocket, headers: IncomingHttpHeaders): Caller {
    const caller = this.options.gate.caller(request, randomUUID(), headers);
    return { ...caller, hasLeft: () => socket.readyState !== socket.OPEN };
  }

  private async greet(client: ClientSocket, caller: Caller): Promise<void> {
    try {
      client.allowance = (await this.options.gate.admit(caller)).allowance;
    } catch (error) {
      this.turnAway(client, error, caller.requestId);
    }
  }

  private turnAway({ socket }: ClientSocket, error: unknown, requestId: string = randomUUID()): void {
    const { code, message } = disclose(error, this.options.log, requestId);
    // A close frame's reason holds 123 bytes.
    socket.close(CLOSE_CODES[code] ?? TRY_AGAIN_LATER, `${code}: ${message}`.slice(0, 120));
  }

  private async start(
    client: ClientSocket,
    headers: IncomingHttpHeaders,
    payload: SubscribePayload,
    open: number,
  ): Promise<ExecutionArgs | readonly GraphQLError[]> {
    const { yoga, gate, log, settings } = this.options;
    const caller = this.caller(client, headers);
    try {
      if (open > settings.maxSubscriptions)
        throw tooComplex(
          `A connection may run ${settings.maxSubscriptions} operations at once (GIMLET_MAX_SUBSCRIPTIONS).`,
        );
      if (isDeeperThan(settings.maxNesting, payload.variables)) throw tooDeep(settings.maxNesting);
      const context = await gate.admit(caller, { maySignIn: true });
      const rootValue = await runOnSocket(yoga, { request: client.request, headers }, context, paramsIn(payload));
      return { ...STARTED, rootValue };
    } catch (error) {
      return requestErrors(error, { log, caller });
    }
  }

  private serve(client: ClientSocket): void {
    const { socket } = client;
    const { yoga, settings } = this.options;
    const fail = (error: unknown): void => this.turnAway(client, error);
    const closed = this.protocol.opened(
      {
        protocol: socket.protocol,
        send: (data) => client.send(data),
        close: (code, reason) => socket.close(code, Buffer.byteLength(reason ?? '') > 123 ? undefined : reason),
        onMessage: (receive) =>
          client.onMessage((data) => {
            // This lasts as long as a subscription does, so only the start is waited for.
            receive(trimmed(String(data), yoga, settings.maxHeaders)).catch(fail);
            return data.length < HELD_FROM ? Promise.resolve() : Promise.allSettled(this.starting);
          }, fail),
      },
      client,
    );
    socket.once('close', (code, reason) => void closed(code, String(reason)));
  }
}
