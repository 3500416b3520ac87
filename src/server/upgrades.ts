import { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { ClientError } from '../graphql/errors.ts';
import { type Cors, isOwnOrigin } from './cors.ts';
import type { GraphQLSockets, SocketOptions } from './graphql-http/websocket.ts';

/**
 * Node treats every request with an `Upgrade` header as an upgrade, and Java's and curl's HTTP/2 offers have one.
 * Only a WebSocket for `/graphql` is one here; the others are served as plain HTTP.
 */
export function requestClass(prefix: string): typeof IncomingMessage {
  const paths = ['/graphql', `${prefix}/graphql`];
  return class extends IncomingMessage {
    declare offersUpgrade: boolean;

    get upgrade(): boolean {
      return (
        this.offersUpgrade &&
        this.headers.upgrade?.toLowerCase() === 'websocket' &&
        paths.includes(this.url?.split('?')[0] ?? '')
      );
    }

    set upgrade(offered: boolean) {
      this.offersUpgrade = offered;
    }
  };
}

function refuse(socket: Duplex, status: string, message: string): void {
  socket.end(`HTTP/1.1 ${status}\r\nConnection: close\r\n\r\n${message}`, () => socket.destroy());
}

/** Checks the origin, which CORS does not do for WebSockets, and loads the protocol on first use. */
export class Upgrades {
  private sockets: Promise<GraphQLSockets> | undefined;

  constructor(
    private readonly cors: Cors,
    private readonly options: SocketOptions,
  ) {}

  readonly handle = async (request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> => {
    socket.on('error', () => socket.destroy());
    const { headers } = request;
    const { origin } = headers;
    if (origin !== undefined && !isOwnOrigin(origin, headers) && !(await this.cors.allows(origin, headers))) {
      return refuse(socket, '403 Forbidden', 'This origin is not in GIMLET_CORS_ORIGINS.');
    }
    this.sockets ??= import('./graphql-http/websocket.ts').then(
      ({ GraphQLSockets }) => new GraphQLSockets(this.options),
    );
    try {
      (await this.sockets).upgrade(request, socket, head);
    } catch (error) {
      if (!(error instanceof ClientError)) throw error;
      refuse(socket, '429 Too Many Requests', error.message);
    }
  };

  async close(): Promise<void> {
    await (await this.sockets)?.close();
  }
}
