import type { ClientError } from '../graphql/errors.ts';
import { type Content, digestOf, type Exchange } from '../http/exchange.ts';
import type { Runner } from '../http/runner.ts';
import type { Site } from '../http/site.ts';
import { prepareForError } from '../http/statuses.ts';
import { type Format, renderPages } from './formats/format.ts';
import { json } from './formats/json.ts';
import type { Choice } from './formats/negotiation.ts';
import type { Family, HtmlPage, Route } from './route.ts';
import type { Shape } from './shape.ts';

/** Longer ones are mostly the work of sending them, and the cache does not count their memory. */
const MAX_KEPT = 1000;

/** The last body made of each cached result. It goes when the result does. */
const bodies = new WeakMap<object, { format: Format; body: Content; digest: string }>();

/** Writes one response, in the chosen format and its family's style. */
export class Reply {
  /** JSON until the client's choice is known. */
  choice: Choice = { format: json, prefersPage: false };

  constructor(
    readonly exchange: Exchange,
    private readonly family: Family,
    private readonly route: Route,
    private readonly runner: Runner,
  ) {}

  get wantsPage(): boolean {
    return this.choice.prefersPage && this.route.page !== undefined;
  }

  async page(status: number, render: (site: Site) => HtmlPage): Promise<void> {
    const { html, policy } = render(await this.runner.site());
    this.exchange.headers['content-security-policy'] = policy;
    await this.exchange.send(status, 'text/html; charset=utf-8', html);
  }

  async body(status: number, shape: Shape, value: unknown): Promise<void> {
    const { indent, envelope } = this.family;
    const { type, render } = this.formatFor(shape);
    if (!envelope) return this.exchange.send(status, type, await render({ shape, value, indent }));
    const elapsed = Math.round((performance.now() - this.exchange.startedAt) * 1000) / 1e6;
    const body = await render({ shape, value: { ...Object(value), elapsed }, indent });
    return this.exchange.send(status, type, body, digestOf(type + JSON.stringify(value)));
  }

  /** Like `body`, for a result that the cache gives again and again. */
  cachedBody(status: number, shape: Shape, value: object): void | Promise<void> {
    const format = this.formatFor(shape);
    const kept = bodies.get(value);
    if (kept?.format === format) return this.exchange.send(status, format.type, kept.body, kept.digest);
    return Promise.resolve(format.render({ shape, value, indent: this.family.indent })).then((body) => {
      const digest = digestOf(body);
      if (body.length <= MAX_KEPT) bodies.set(value, { format, body, digest });
      return this.exchange.send(status, format.type, body, digest);
    });
  }

  /** One body, made of the bodies of a list's pages. */
  pages(shape: Shape, values: AsyncIterable<unknown>): Promise<void> {
    const format = this.formatFor(shape);
    this.exchange.headers['content-type'] = format.type;
    return this.exchange.stream(200, renderPages(format, { shape, indent: this.family.indent }, values), {
      compressible: true,
    });
  }

  error(error: ClientError): Promise<void> {
    const { family, route } = this;
    const status = prepareForError(this.exchange, error);
    const { errorPage } = family;
    if (this.wantsPage && errorPage) return this.page(status, (site) => errorPage(error, site));
    return this.body(status, family.errorShape, family.errorBody(error, route));
  }

  private formatFor(shape: Shape): Format {
    const { format } = this.choice;
    if (format.headers) Object.assign(this.exchange.headers, format.headers(shape));
    return format;
  }
}
