import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode, messageOf, OperatorError } from '../db/faults.ts';
import type { Settings } from './settings.ts';
import { requestClass } from './upgrades.ts';

/** Live streams send keep-alives more often than this. */
const MIN_STALL_S = 30;

function refusalOf(error: Error, { maxHeaders, readTimeout }: Settings): [status: string, message: string] {
  if (hasCode(error, 'HPE_HEADER_OVERFLOW')) {
    return [
      '431 Request Header Fields Too Large',
      `The headers are larger than ${maxHeaders} bytes (GIMLET_MAX_HEADERS).`,
    ];
  }
  if (hasCode(error, 'ERR_HTTP_REQUEST_TIMEOUT')) {
    return ['408 Request Timeout', `The headers did not arrive within ${readTimeout} s (GIMLET_READ_TIMEOUT).`];
  }
  return ['400 Bad Request', `This is not valid HTTP. ${error.message}.`];
}

function explainFailure(error: unknown, host: string, port: number): OperatorError {
  if (hasCode(error, 'EADDRINUSE'))
    return new OperatorError(`Port ${port} is already in use. Choose another with --port or PORT.`);
  return new OperatorError(`Cannot listen on ${host}, port ${port} (${messageOf(error)}). Check --host and --port.`);
}

/** The HTTP servers, with their limits on slow clients. */
export class Listener {
  private readonly servers: Server[] = [];
  port: number;
  private closing = false;
  private inFlight = 0;
  private readonly latestResponses = new WeakMap<Duplex, ServerResponse>();
  private readonly queuedResponses = new WeakMap<Duplex, Set<ServerResponse>>();

  constructor(
    private readonly settings: Settings,
    private readonly handle: (request: IncomingMessage, response: ServerResponse) => Promise<void>,
    private readonly upgrade: (request: IncomingMessage, socket: Duplex, head: Buffer) => void,
  ) {
    this.port = settings.port;
  }

  async listen(): Promise<void> {
    const { host } = this.settings;
    try {
      await this.bind(host === 'localhost' ? '127.0.0.1' : host);
      // Clients may resolve localhost to either address, and a machine may have no IPv6.
      if (host === 'localhost')
        await this.bind('::1').catch((error) => (hasCode(error, 'EADDRINUSE') ? Promise.reject(error) : undefined));
    } catch (error) {
      await this.close();
      if (this.settings.port !== 0 || !hasCode(error, 'EADDRINUSE')) throw explainFailure(error, host, this.port);
      // The free port of one address was taken on the other.
      Object.assign(this, { port: 0, closing: false });
      await this.listen();
    }
  }

  /** Stops accepting, and lets the requests in flight finish. */
  async close(): Promise<void> {
    const { readTimeout, handleTimeout } = this.settings;
    this.closing = true;
    const servers = this.servers.splice(0);
    for (const server of servers) server.close();
    const deadline = performance.now() + (readTimeout + handleTimeout) * 1000;
    while (this.inFlight > 0 && performance.now() < deadline) await sleep(10);
    for (const server of servers) server.closeAllConnections();
  }

  private async bind(host: string): Promise<void> {
    const { maxHeaders, readTimeout, handleTimeout, writeWait, keepAlive, prefix } = this.settings;
    const headersTimeout = Math.ceil(readTimeout * 1000);
    const server = createServer(
      {
        IncomingMessage: requestClass(prefix),
        maxHeaderSize: maxHeaders,
        headersTimeout,
        // Bodies have their own deadline, which spares uploads.
        requestTimeout: 0,
        connectionsCheckingInterval: Math.min(1000, headersTimeout),
        keepAliveTimeout: Math.ceil(keepAlive * 1000),
      },
      (request, response) => this.accept(request, response),
    );
    // Drops a client that takes none of its response.
    server.timeout = Math.max(MIN_STALL_S, readTimeout + handleTimeout + writeWait) * 1000;
    server.on('clientError', (error, socket) => this.refuse(error, socket));
    server.on('upgrade', this.upgrade);
    await once(server.listen({ host, port: this.port, backlog: 4096 }), 'listening');
    const address = server.address();
    if (typeof address === 'object' && address) this.port = address.port;
    this.servers.push(server);
  }

  private accept(request: IncomingMessage, response: ServerResponse): void {
    if (this.closing) response.shouldKeepAlive = false;
    this.inFlight++;
    this.latestResponses.set(request.socket, response);
    if (!response.socket) this.closeWith(request.socket, response);
    response.once('close', () => {
      this.inFlight--;
      // Node reads and drops the rest of a refused body, for as long as it trickles in.
      if (!request.complete)
        setTimeout(() => request.complete || request.socket.destroy(), this.settings.readTimeout * 1000).unref();
    });
    // A long write, such as a repricing, is no stalled client. Dropped without its answer, it would be sent again.
    if (request.method === 'POST')
      response.on('timeout', () => (request.complete && !response.headersSent) || request.socket.destroy());
    void this.handle(request, response);
  }

  /** Node never closes a pipelined response whose turn did not come, so all that waits for that would wait for ever. */
  private closeWith(socket: Duplex, response: ServerResponse): void {
    const queued = this.queuedResponses.get(socket) ?? new Set();
    if (!this.queuedResponses.has(socket)) {
      this.queuedResponses.set(socket, queued);
      socket.once('close', () => {
        for (const each of queued) each.destroy().emit('close');
      });
    }
    queued.add(response);
    response.once('socket', () => queued.delete(response));
  }

  private refuse(error: Error, socket: Duplex): void {
    const latest = this.latestResponses.get(socket);
    const answering = latest?.headersSent && !latest.writableFinished;
    if (socket.writable && !answering && !hasCode(error, 'ECONNRESET')) {
      const [status, message] = refusalOf(error, this.settings);
      socket.write(
        `HTTP/1.1 ${status}\r\nConnection: close\r\nContent-Type: text/plain\r\nContent-Length: ${Buffer.byteLength(message)}\r\n\r\n${message}`,
      );
    }
    socket.destroy();
  }
}
