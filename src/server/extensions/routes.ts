import { finished, Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { badInput, disclose } from '../../graphql/errors.ts';
import type { Limits } from '../../graphql/limits.ts';
import { requireAccess } from '../../graphql/viewer.ts';
import { readBytes } from '../../http/bodies/body.ts';
import { asData, SentFields } from '../../http/bodies/sent.ts';
import type { Exchange } from '../../http/exchange.ts';
import type { PathParams, Router } from '../../http/router.ts';
import type { Runner } from '../../http/runner.ts';
import { prepareForError, STATUSES } from '../../http/statuses.ts';
import type { Format } from '../../rest/formats/format.ts';
import { json } from '../../rest/formats/json.ts';
import { FORMATS, negotiate } from '../../rest/formats/negotiation.ts';
import { fieldsIn } from '../../rest/input/fields.ts';
import type { Route, RouteRequest } from './interface.ts';
import { faultIn, type Loaded } from './load.ts';
import { callExtension } from './scope.ts';

async function readRequest(exchange: Exchange, params: PathParams, limits: Limits): Promise<RouteRequest> {
  const body = exchange.isRead ? Buffer.alloc(0) : await readBytes(exchange, limits);
  return {
    params: { ...params },
    // Without `repeats`, so that each is one text.
    query: Object(asData(new SentFields(exchange.query.entries))),
    headers: Object.fromEntries(Object.keys(exchange.request.headers).map((name) => [name, exchange.header(name)])),
    body,
    fields: async () => Object(asData((await fieldsIn(body, exchange, limits)) ?? null)),
  };
}

async function sendData(exchange: Exchange, status: number, format: Format, data: unknown): Promise<void> {
  const body = await format.renderData(JSON.parse(JSON.stringify(data)));
  Object.assign(exchange.headers, format.headers?.());
  await exchange.send(status, format.type, body);
}

async function sendResponse(
  exchange: Exchange,
  { status, headers, body, url }: Response,
  { streams }: Runner,
): Promise<void> {
  exchange.adopt(headers);
  if (!body) return exchange.sendEmpty(status);
  // One that comes from `fetch` has a URL, and is decoded already.
  const encoding = !url && headers.get('content-encoding');
  if (encoding) exchange.headers['content-encoding'] = encoding;
  // A HEAD reads none of it, and so would hear of no failure.
  const chunks = Readable.fromWeb(body as ReadableStream).on('error', () => {});
  // At once, since its next chunk may never come.
  finished(exchange.response, () => chunks.destroy());
  const sending = exchange.stream(status, chunks);
  await (headers.get('content-type')?.startsWith('text/event-stream') ? streams.during(exchange, sending) : sending);
}

async function handle(route: Route, runner: Runner, exchange: Exchange, params: PathParams): Promise<void> {
  let format = json;
  exchange.vary('Accept');
  try {
    const choice = negotiate(exchange, route.format && FORMATS.get(route.format));
    format = choice.format;
    const admitted = await runner.admit(exchange, { asVisitor: choice.isScript || route.ignoresCredentials });
    requireAccess(admitted.viewer, route.access);
    const request = await readRequest(exchange, params, admitted.limits);
    const context = admitted.renewed();
    const answer = await callExtension(context, 'write', (shown) => route.handle(request, shown)).finally(() =>
      context.finish(),
    );
    if (answer === null) throw badInput('Not found', 'NOT_FOUND');
    if (answer === undefined) return exchange.sendEmpty(204);
    await (answer instanceof Response
      ? sendResponse(exchange, answer, runner)
      : sendData(exchange, route.status ?? 200, format, answer));
  } catch (error) {
    if (exchange.response.headersSent) throw error;
    const shown = disclose(error, runner.log, exchange.requestId);
    const status = prepareForError(exchange, shown);
    // As for a write whose answer failed: a 4xx would say that nothing was done, and a 503 would invite a retry.
    await sendData(exchange, shown.kind === 'MAYBE_SAVED' ? STATUSES.SAVED : status, format, { error: shown.message });
  }
}

export function addRoutes(extensions: Loaded[], router: Router, runner: Runner): void {
  for (const { name, routes = [] } of extensions) {
    try {
      for (const route of routes)
        router.add({
          method: route.method,
          path: route.path,
          handle: (exchange, params) => handle(route, runner, exchange, params),
        });
    } catch (error) {
      throw faultIn(name, error);
    }
  }
}
