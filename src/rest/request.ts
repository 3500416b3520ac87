import { badInput } from '../graphql/errors.ts';
import type { Limits } from '../graphql/limits.ts';
import { readBytes } from '../http/bodies/body.ts';
import type { Intake } from '../http/bodies/files.ts';
import { malformed, SentFields, Untyped } from '../http/bodies/sent.ts';
import type { Exchange } from '../http/exchange.ts';
import { siteUrlOf } from '../http/site.ts';
import { bind, requireKnown } from './input/bind.ts';
import { fieldsIn } from './input/fields.ts';
import type { Family, RestRequest, Route } from './route.ts';
import type { Fields } from './shape.ts';

export type AnyRequest = RestRequest<Fields, Fields>;

interface Reading {
  family: Family;
  route: Route;
  limits: Limits;
  timeZone: string;
  publicUrl: string | undefined;
  /** Where a route that takes files puts them. */
  intake: Intake | undefined;
}

const filledIn = ({ entries }: SentFields): SentFields['entries'] =>
  entries.filter(([, value]) => value instanceof Untyped && value.text !== '');

/** The options of an upload, as parts of its form or in its query. A misspelt one is refused, and an empty one left out. */
function fieldsBeside({ fields }: Intake, { query }: Exchange, takes: Fields, timeZone: string): AnyRequest['fields'] {
  const inQuery = query.entries.filter(([name]) => name !== 'format');
  const sent = new SentFields([...inQuery, ...filledIn(fields)], true);
  requireKnown(takes, sent);
  return bind(takes, [sent], timeZone);
}

/** Reads all that a route declares: its path parameter, its query, and its body or files. */
export async function readRequest(
  exchange: Exchange,
  parameter: string,
  { family, route, limits, timeZone, publicUrl, intake }: Reading,
): Promise<AnyRequest> {
  const id = parameter && family.readId ? family.readId(parameter) : parameter;
  const request: AnyRequest = {
    id,
    query: {},
    fields: {},
    files: [],
    headers: exchange.request.headers,
    limits,
    timeZone,
    prefix: exchange.prefix,
    siteUrl: () => siteUrlOf(exchange, publicUrl),
  };
  if (route.query && exchange.search) {
    request.query = bind(route.query, [new SentFields(filledIn(exchange.query))], timeZone);
  }
  if (route.takes && !intake) {
    const body = await fieldsIn(await readBytes(exchange, limits), exchange, limits);
    if (!body && !family.queryWrites) throw malformed('The body is empty.');
    if (body && family.isStrict) requireKnown(route.takes, body);
    const sources = [body, family.queryWrites && exchange.query].filter((source) => source instanceof SentFields);
    request.fields = bind(route.takes, sources, timeZone);
  }
  if (route.files && intake) {
    await intake.receive(exchange.request);
    request.files = intake.files.filter(({ field }) => route.files?.includes(field.toLowerCase()));
    if (request.files.length === 0 || request.files.length < intake.files.length) {
      throw badInput(`Send each file in the field ${route.files.join(' or ')}`);
    }
    if (route.takes) request.fields = fieldsBeside(intake, exchange, route.takes, timeZone);
  }
  return request;
}
