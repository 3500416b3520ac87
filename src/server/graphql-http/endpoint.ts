import type { Context } from '../../graphql/context.ts';
import { disclose, toGraphQLError } from '../../graphql/errors.ts';
import { requireAccess } from '../../graphql/viewer.ts';
import { Intake } from '../../http/bodies/files.ts';
import type { Exchange } from '../../http/exchange.ts';
import { JSON_TYPE } from '../../http/exchange.ts';
import type { Endpoint } from '../../http/router.ts';
import type { Runner } from '../../http/runner.ts';
import { prepareForError } from '../../http/statuses.ts';
import type { Call } from './call.ts';
import { multipartParams } from './multipart.ts';
import { type Params, readParams } from './params.ts';
import type { Shortcut } from './shortcut.ts';
import type { Yoga } from './yoga.ts';

const GRAPHQL_TYPE = 'application/graphql-response+json';

/** With a failing status, clients read the errors only under GraphQL's own media type. */
function failureType(exchange: Exchange): string {
  return exchange.header('accept')?.includes(GRAPHQL_TYPE) ? `${GRAPHQL_TYPE}; charset=utf-8` : JSON_TYPE;
}

/** `/graphql` over HTTP. */
export class GraphQLEndpoint {
  readonly endpoints: Endpoint[] = (['GET', 'POST'] as const).map((method) => ({
    method,
    path: '/graphql',
    handle: (exchange) => this.handle(exchange),
  }));

  constructor(
    private readonly runner: Runner,
    private readonly yoga: Yoga,
    private readonly shortcut: Shortcut | undefined,
  ) {}

  private async handle(exchange: Exchange): Promise<void> {
    exchange.vary('Accept');
    try {
      const admitted = await this.runner.admit(exchange, { maySignIn: !exchange.isRead });
      if (!exchange.isRead && /^multipart\/form-data/i.test(exchange.header('content-type') ?? ''))
        return await this.upload(exchange, admitted);
      await this.answer(exchange, admitted, await readParams(exchange, admitted.limits));
    } catch (error) {
      if (exchange.response.headersSent) throw error;
      const shown = disclose(error, this.runner.log, exchange.requestId);
      const status = prepareForError(exchange, shown);
      await exchange.send(status, failureType(exchange), JSON.stringify({ errors: [toGraphQLError(shown)] }));
    }
  }

  private async upload(exchange: Exchange, admitted: Context): Promise<void> {
    // Before the body is read, so that a stranger's files are never stored.
    requireAccess(admitted.viewer, 'EDITOR');
    const intake = new Intake(admitted.uploadFolder, admitted.limits);
    try {
      await intake.receive(exchange.request);
      await this.answer(exchange, admitted, multipartParams(intake, admitted.limits));
    } finally {
      await intake.discard();
    }
  }

  private answer(exchange: Exchange, admitted: Context, sent: Params): void | Promise<void> {
    const call = this.yoga.callOf(exchange, admitted, sent);
    const throughYoga = (): Promise<void> => this.throughYoga(exchange, call);
    return this.shortcut?.answer(exchange, call.context, sent, throughYoga) ?? throughYoga();
  }

  private async throughYoga(exchange: Exchange, call: Call): Promise<void> {
    const response = await this.yoga.fetch(call, exchange.request.headers);
    exchange.adopt(response.headers);
    const type = response.headers.get('content-type') ?? JSON_TYPE;
    this.shortcut?.learn(exchange, response.status, type);
    if (response.body && /^(text\/event-stream|multipart\/mixed)/.test(type))
      await this.stream(exchange, type, response.body);
    else await exchange.send(response.status, type, await response.text());
  }

  private async stream(exchange: Exchange, type: string, events: AsyncIterable<Uint8Array>): Promise<void> {
    Object.assign(exchange.headers, {
      'content-type': type,
      'cache-control': 'no-store, no-transform',
      'x-accel-buffering': 'no',
    });
    const sending = exchange.stream(200, events);
    await (exchange.operationType === 'subscription' ? this.runner.streams.during(exchange, sending) : sending);
  }
}
