import { badInput } from '../../graphql/errors.ts';
import type { Limits } from '../../graphql/limits.ts';
import { mediaTypeOf, readBytes } from '../../http/bodies/body.ts';
import { decodeText, markedCharset } from '../../http/bodies/charset.ts';
import { readJson } from '../../http/bodies/json.ts';
import { malformed, tooDeep } from '../../http/bodies/sent.ts';
import type { Exchange } from '../../http/exchange.ts';

/** A request's parameters as they were sent. Yoga checks their types. */
export type Params = Record<string, unknown>;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isDeeperThan(levels: number, value: unknown): boolean {
  return (
    typeof value === 'object' &&
    value !== null &&
    (levels === 0 || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner)))
  );
}

export function parseJson(text: string, { maxNesting }: Limits): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // V8's message quotes the text, which may hold a password. This reader says where instead.
    readJson(text, maxNesting);
    throw malformed('Invalid JSON.');
  }
  if (isDeeperThan(maxNesting, value)) throw tooDeep(maxNesting);
  return value;
}

export function parseParams(text: string, limits: Limits): Params {
  const params = parseJson(text, limits);
  if (isRecord(params)) return params;
  throw malformed('The body must be one JSON object, such as {"query": "{ ping }"}. Batches are not supported.');
}

function fromQueryString({ query }: Exchange, limits: Limits): Params {
  const json = (name: string): unknown => {
    const text = query.text(name);
    return text ? parseJson(text, limits) : undefined;
  };
  const documentId = query.text('doc_id') ?? query.text('documentId');
  return {
    query: query.text('query'),
    operationName: query.text('operationName'),
    variables: json('variables'),
    extensions: json('extensions'),
    ...(documentId && { documentId }),
  };
}

export async function readParams(exchange: Exchange, limits: Limits): Promise<Params> {
  if (exchange.isRead) return fromQueryString(exchange, limits);
  const { essence, charset = 'utf-8' } = mediaTypeOf(exchange.header('content-type'));
  const bytes = await readBytes(exchange, limits);
  const text = decodeText(bytes, markedCharset(bytes) ?? charset);
  if (essence === 'application/graphql') return { query: text };
  // curl -d labels JSON as a form.
  const isJson = /[/+]json$/.test(essence) || (essence === 'application/x-www-form-urlencoded' && /^\s*{/.test(text));
  if (isJson) return parseParams(text, limits);
  throw badInput(
    'Send the request as JSON, with the header "Content-Type: application/json".',
    'UNSUPPORTED_MEDIA_TYPE',
  );
}
