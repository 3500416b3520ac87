import FindMyWay from 'find-my-way';
import type { Exchange } from './exchange.ts';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

export interface Endpoint {
  method: Method;
  /** With one parameter at most: `:name`, or a final `*`. */
  path: string;
  handle(exchange: Exchange, parameter: string): void | Promise<void>;
}

const METHODS: Method[] = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];
const PLAIN_TEXT = 'text/plain; charset=utf-8';

export function sendNotFound(exchange: Exchange): void | Promise<void> {
  return exchange.send(404, PLAIN_TEXT, '404 page not found');
}

export function redirect(exchange: Exchange, status: number, path: string): void {
  exchange.sendEmpty(status, { location: exchange.prefix + path + exchange.search, 'content-length': 0 });
}

/** Finds a request's endpoint, and answers as Gin does where there is none. */
export class Router {
  private readonly tree = FindMyWay({ maxParamLength: 4096 });

  constructor(endpoints: Endpoint[]) {
    for (const endpoint of endpoints) this.tree.on(endpoint.method, endpoint.path, () => {}, endpoint);
  }

  dispatch(exchange: Exchange): void | Promise<void> {
    const path = this.ownPath(exchange);
    const method = exchange.isRead ? 'GET' : METHODS.find((known) => known === exchange.request.method);
    const match = method && this.find(method, path);
    if (match) {
      exchange.route = match.endpoint.path;
      return match.endpoint.handle(exchange, match.parameter);
    }
    const trimmed = path.slice(0, -1);
    if (path.endsWith('/') && this.allowed(trimmed).length > 0)
      return redirect(exchange, exchange.isRead ? 301 : 307, trimmed);
    const allowed = this.allowed(path);
    if (allowed.length === 0) return sendNotFound(exchange);
    exchange.headers.allow = allowed.join(', ').replace('GET', 'GET, HEAD');
    if (exchange.request.method === 'OPTIONS') return exchange.sendEmpty(204);
    return exchange.send(405, PLAIN_TEXT, '405 method not allowed');
  }

  /** A proxy may or may not take the prefix off, and links keep it for a browser that passes no proxy. */
  private ownPath({ path, prefix }: Exchange): string {
    if (!prefix || !`${path}/`.startsWith(`${prefix}/`)) return path;
    return this.allowed(path.replace(/\/$/, '')).length === 0 ? path.slice(prefix.length) || '/' : path;
  }

  private find(method: Method, path: string): { endpoint: Endpoint; parameter: string } | undefined {
    // find-my-way reads an empty path as the root, and lets a parameter be empty.
    const found = path === '' ? null : this.tree.find(method, path);
    if (!found) return undefined;
    const [parameter] = Object.values(found.params);
    return parameter === '' ? undefined : { endpoint: found.store, parameter: parameter ?? '' };
  }

  private allowed(path: string): Method[] {
    return METHODS.filter((method) => this.find(method, path));
  }
}
