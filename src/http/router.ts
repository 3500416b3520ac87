import FindMyWay from 'find-my-way';
import type { Exchange } from './exchange.ts';

export const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
export type Method = (typeof METHODS)[number];

/** By name, and a wildcard's under `*`. */
export type PathParams = Record<string, string | undefined>;

export interface Endpoint {
  method: Method;
  /** It may have parameters such as `:name`, and a final `*`. */
  path: string;
  /** A shop's own file or route at this path takes its place. */
  givesWay?: boolean;
  handle(exchange: Exchange, params: PathParams): void | Promise<void>;
}

/** Tries a GET that no endpoint takes, and says whether it answered. */
export type Fallback = (exchange: Exchange, path: string) => Promise<boolean>;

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

  constructor(
    endpoints: Endpoint[],
    private readonly fallback: Fallback,
  ) {
    for (const endpoint of endpoints) this.add(endpoint);
  }

  /** Throws if the path is malformed, or taken. */
  add(endpoint: Endpoint): void {
    const { method, path } = endpoint;
    const taken: Endpoint | undefined = this.tree.findRoute(method, path)?.store;
    if (taken?.givesWay) this.tree.off(method, taken.path);
    else if (taken) throw new Error(`there is already a route for ${method} ${taken.path}`);
    this.tree.on(method, path, () => {}, endpoint);
  }

  dispatch(exchange: Exchange): void | Promise<void> {
    const path = this.ownPath(exchange);
    const method = exchange.isRead ? 'GET' : METHODS.find((known) => known === exchange.request.method);
    const match = method && this.find(method, path);
    if (!match) return this.answerUnmatched(exchange, path);
    exchange.route = match.endpoint.path;
    return match.endpoint.handle(exchange, match.params);
  }

  private async answerUnmatched(exchange: Exchange, path: string): Promise<void> {
    // A browser would take `//name` for another host.
    const trimmed = /^\/[^/\\].*\/$/.test(path) ? path.slice(0, -1) : '';
    if (exchange.isRead && !this.find('GET', trimmed) && (await this.fallback(exchange, path))) {
      exchange.route = 'public';
      return;
    }
    if (this.allowed(trimmed).length > 0) return redirect(exchange, exchange.isRead ? 301 : 307, trimmed);
    const allowed = this.allowed(path);
    if (allowed.length === 0) return sendNotFound(exchange);
    exchange.headers.allow = allowed.join(', ').replace('GET', 'GET, HEAD');
    if (exchange.request.method === 'OPTIONS') return exchange.sendEmpty(204);
    return exchange.send(405, PLAIN_TEXT, '405 method not allowed');
  }

  /** A proxy may or may not take the prefix off, and links keep it for a browser that passes no proxy. */
  private ownPath({ path, prefix }: Exchange): string {
    if (!prefix || !`${path}/`.startsWith(`${prefix}/`)) return path;
    // A route such as `/*` or `/:page` takes any path, so it says nothing of this one.
    const isRoute = METHODS.some((method) =>
      this.find(method, path.replace(/\/$/, ''))?.endpoint.path.startsWith(prefix),
    );
    return isRoute ? path : path.slice(prefix.length) || '/';
  }

  private find(method: Method, path: string): { endpoint: Endpoint; params: PathParams } | undefined {
    // find-my-way reads an empty path as the root, and lets a parameter be empty.
    const found = path === '' ? null : this.tree.find(method, path);
    if (!found) return undefined;
    const { params } = found;
    for (const name in params) if (params[name] === '' && name !== '*') return undefined;
    return { endpoint: found.store, params };
  }

  private allowed(path: string): Method[] {
    return METHODS.filter((method) => this.find(method, path));
  }
}
