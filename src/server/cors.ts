import type { Exchange } from '../rest/exchange.ts';
import type { AccessMode } from './access-mode.ts';
import { isLoopbackOrigin } from './loopback.ts';
import type { Settings } from './settings.ts';

/** An allow-list. Credentials travel in headers, so cookies are never allowed. */
export class Cors {
  constructor(
    private readonly settings: Settings,
    private readonly mode: AccessMode,
  ) {}

  async allows(origin: string): Promise<boolean> {
    const { corsOrigins } = this.settings;
    if (corsOrigins) return corsOrigins.includes(origin) || corsOrigins.includes('*');
    // If the database is down, the request's own failure will say so.
    return isLoopbackOrigin(origin) && !(await this.mode.checkSecured().catch(() => this.mode.isSecured));
  }

  /** Adds the headers for a request from `origin`, and returns true if that answered it. */
  async handle(exchange: Exchange, origin: string): Promise<boolean> {
    const allowed = await this.allows(origin);
    if (allowed) {
      exchange.headers['access-control-allow-origin'] = origin;
      exchange.headers['access-control-expose-headers'] = 'ETag, Retry-After, X-Request-Id, X-Total-Count';
    }
    if (exchange.request.method !== 'OPTIONS' || !exchange.header('access-control-request-method')) return false;
    const permissions = {
      'access-control-allow-methods': 'GET, HEAD, POST, PUT, PATCH, DELETE',
      'access-control-allow-headers': exchange.header('access-control-request-headers') ?? '',
      'access-control-max-age': 600,
    };
    exchange.sendEmpty(204, allowed ? permissions : undefined);
    return true;
  }
}
