import { hash, randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { hasCode } from '../db/faults.ts';
import { type Allowance, HELD_FROM, type Hold, holdUnsent, type Purpose } from '../graphql/allowance.ts';
import { readForm } from './bodies/form.ts';
import type { SentFields } from './bodies/sent.ts';
import { compress, compressing, pickEncoding } from './compression.ts';

export type Content = string | Uint8Array;

export const JSON_TYPE = 'application/json; charset=utf-8';

export const MIN_COMPRESSED = 1024;

/** The headers that say how a body is sent, which is for the exchange to decide. */
const FRAMING = /^(connection|keep-alive|transfer-encoding|content-(length|encoding))$/;

export const digestOf = (body: Content): string => hash('sha1', body, 'base64url');

/** One request, and the ways to answer it. */
export class Exchange {
  readonly startedAt = performance.now();
  readonly path: string;
  /** The query string, with its `?`. */
  readonly search: string;
  readonly requestId: string;
  /** The response's headers, collected until it is sent. */
  readonly headers: Record<string, string | number | string[]>;
  /** For logs and metrics: the route's pattern, and the type of operation that it ran. */
  route = 'unknown';
  operationType = 'none';
  /** What the ETag starts with, before the body's hash. */
  tagPrefix = '';
  /** Set once the caller is known. */
  allowance: Allowance | undefined;
  private readonly holds: Hold[] = [];
  private parsedQuery: SentFields | undefined;

  constructor(
    readonly request: IncomingMessage,
    readonly response: ServerResponse,
    /** What the outside puts before every path, for links and redirects. */
    readonly prefix: string,
  ) {
    const url = request.url ?? '/';
    const mark = url.indexOf('?');
    this.path = mark < 0 ? url : url.slice(0, mark);
    this.search = mark < 0 ? '' : url.slice(mark);
    const sentId = this.header('x-request-id');
    this.requestId = sentId && /^[\w.-]{1,64}$/.test(sentId) ? sentId : randomUUID();
    this.headers = { 'x-request-id': this.requestId, 'x-content-type-options': 'nosniff' };
  }

  get isRead(): boolean {
    return this.request.method === 'GET' || this.request.method === 'HEAD';
  }

  /** 499 is the customary status of a request whose client left before the answer. */
  get status(): number {
    return this.response.headersSent ? this.response.statusCode : 499;
  }

  /** Throws if the query string is not valid UTF-8. */
  get query(): SentFields {
    this.parsedQuery ??= readForm(this.search.slice(1), 'utf-8');
    return this.parsedQuery;
  }

  header(name: string): string | undefined {
    const value = this.request.headers[name];
    return Array.isArray(value) ? value.join(', ') : value;
  }

  vary(names: string): void {
    this.headers.vary = this.headers.vary ? `${this.headers.vary}, ${names}` : names;
  }

  /** Takes over the headers of a response that a plugin or an extension made. */
  adopt(headers: Headers): void {
    for (const [asWritten, value] of headers) {
      // Yoga's headers keep their case.
      const name = asWritten.toLowerCase();
      if (name === 'vary') this.vary(value);
      else if (name === 'set-cookie') this.headers[name] = headers.getSetCookie();
      else if (name === 'location') this.headers[name] = value.replace(/^(?=\/(?!\/))/, this.prefix);
      else if (!FRAMING.test(name)) this.headers[name] = value;
    }
  }

  /** A part of the caller's memory, until the response has left. */
  hold(purpose: Purpose): Hold | undefined {
    const hold = this.response.closed || this.response.destroyed ? undefined : this.allowance?.hold(purpose);
    if (hold && this.holds.push(hold) === 1) this.response.once('close', () => this.closeHolds());
    return hold;
  }

  sendEmpty(status: number, headers?: Record<string, string | number>): void {
    this.response.writeHead(status, { ...this.headers, ...headers }).end();
  }

  /** `digest` is for the ETag, where it is known, or where a part of the body differs each time. */
  send(status: number, type: string, body: Content, digest?: string): void | Promise<void> {
    this.vary('Accept-Encoding');
    if (status === 200 && this.isRead && this.isFresh(`W/"${this.tagPrefix}${digest ?? digestOf(body)}"`))
      return this.sendEmpty(304);
    this.headers['content-type'] = type;
    if (body.length >= HELD_FROM) this.hold('output')?.add(body.length);
    const encoding = body.length >= MIN_COMPRESSED && pickEncoding(this.header('accept-encoding'));
    if (!encoding) return this.finish(status, body);
    this.headers['content-encoding'] = encoding;
    return compress(encoding, body).then((compressed) => this.finish(status, compressed));
  }

  /** Sets the ETag, and says whether the client already has that version. */
  isFresh(etag: string): boolean {
    this.headers.etag = etag;
    this.headers['cache-control'] ??= 'no-cache';
    const known = this.header('if-none-match');
    return known !== undefined && (known === '*' || known.includes(etag.replace('W/', '')));
  }

  /** Pulls chunks only as fast as the client takes them. A failure breaks the connection, so that it cannot pass for the end. */
  async stream(status: number, chunks: AsyncIterable<Content>, { compressible = false } = {}): Promise<void> {
    if (compressible) this.vary('Accept-Encoding');
    const encoding = compressible && pickEncoding(this.header('accept-encoding'));
    if (encoding) {
      this.headers['content-encoding'] = encoding;
      delete this.headers['content-length'];
    }
    if (this.request.method === 'HEAD') return this.sendEmpty(status);
    this.response.writeHead(status, this.headers).flushHeaders();
    // A stream may last for days, and its request's body is gone by now.
    this.closeHolds();
    const held = this.counted(chunks);
    try {
      await (encoding ? pipeline(held, compressing(encoding), this.response) : pipeline(held, this.response));
    } catch (error) {
      if (!hasCode(error, 'ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_UNABLE_TO_PIPE')) throw error;
    }
  }

  /** A chunk counts against its caller's memory until the client has taken it. */
  private async *counted(chunks: AsyncIterable<Content>): AsyncGenerator<Content> {
    for await (const chunk of chunks) {
      const hold = holdUnsent(this.allowance, chunk.length);
      try {
        yield chunk;
      } finally {
        hold?.close();
      }
    }
  }

  private closeHolds(): void {
    for (const hold of this.holds.splice(0)) hold.close();
  }

  private finish(status: number, body: Content): void {
    // As bytes, a body that waits for a slow client is off the heap.
    const sent = typeof body === 'string' && body.length >= HELD_FROM ? Buffer.from(body) : body;
    this.headers['content-length'] = Buffer.byteLength(sent);
    this.response.writeHead(status, this.headers).end(sent);
  }
}
