import type { ClientError } from '../graphql/errors.ts';
import type { Exchange } from '../http/exchange.ts';
import type { Runner } from '../http/runner.ts';
import type { Site } from '../http/site.ts';
import { prepareForError } from '../http/statuses.ts';
import { type Format, renderPages } from './formats/format.ts';
import { json } from './formats/json.ts';
import type { Choice } from './formats/negotiation.ts';
import type { Family, HtmlPage, Route } from './route.ts';
import type { Shape } from './shape.ts';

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
    return this.exchange.send(status, type, body, type + JSON.stringify(value));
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
