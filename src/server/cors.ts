import type { IncomingHttpHeaders } from 'node:http';
import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import type { Exchange } from '../http/exchange.ts';
import type { AccessMode } from './access-mode.ts';
import { isLoopbackOrigin } from './loopback.ts';
import type { Settings } from './settings.ts';

const MAX_SHOWN = 300;

export function isOwnOrigin(origin: string, { host }: IncomingHttpHeaders): boolean {
  return origin.replace(/^https?:\/\//, '') === host;
}

/** An allow-list. Credentials travel in headers, so cookies are never allowed. */
export class Cors {
  private readonly reported = new LRUCache<string, true>({ max: 1000 });

  constructor(
    private readonly settings: Settings,
    private readonly mode: AccessMode,
    private readonly log: Logger,
  ) {}

  /** A browser tells only its own console of a refusal, so the log names each refused origin, once. */
  async allows(origin: string, headers: IncomingHttpHeaders): Promise<boolean> {
    if (await this.isListed(origin)) return true;
    const shown = origin.slice(0, MAX_SHOWN).replace(/[^!-~]/g, encodeURIComponent);
    if (!isOwnOrigin(origin, headers) && headers['sec-fetch-site'] !== 'same-origin' && !this.reported.get(shown)) {
      this.reported.set(shown, true);
      this.log.warn(
        { origin: shown },
        `Pages at ${shown} may not call this server. To let them, add it to GIMLET_CORS_ORIGINS.`,
      );
    }
    return false;
  }

  private async isListed(origin: string): Promise<boolean> {
    const { corsOrigins, publicUrl, prefix } = this.settings;
    // The server's own pages, where a proxy has changed the Host header.
    if (origin + prefix === publicUrl) return true;
    if (corsOrigins) return corsOrigins.includes(origin) || corsOrigins.includes('*');
    // If the database is down, the request's own failure will say so.
    return isLoopbackOrigin(origin) && !(await this.mode.checkSecured().catch(() => this.mode.isSecured));
  }

  /** Adds the headers for a request from `origin`, and returns true if that answered it. */
  async handle(exchange: Exchange, origin: string): Promise<boolean> {
    const allowed = await this.allows(origin, exchange.request.headers);
    if (allowed) {
      exchange.headers['access-control-allow-origin'] = origin;
      exchange.headers['access-control-expose-headers'] =
        'Content-Disposition, ETag, Retry-After, X-Request-Id, X-Total-Count';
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
