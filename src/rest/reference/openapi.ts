import { STATUS_CODES } from 'node:http';
import type { ErrorKind } from '../../graphql/errors.ts';
import { ROLE_NAMES } from '../../graphql/viewer.ts';
import { STATUSES } from '../../http/statuses.ts';
import { FORMATS } from '../formats/negotiation.ts';
import { messageName } from '../formats/protobuf.ts';
import { elementName } from '../formats/xml.ts';
import type { PreparedRoute } from '../handler.ts';
import { BODY_TYPES } from '../input/fields.ts';
import { pathsOf, type Route } from '../route.ts';
import { recordsIn, type Shape } from '../shape.ts';
import { componentSchema, exampleOf, requestSchema, schemaOf } from './json-schema.ts';

const ALIASES = 'Other paths';
const CAUSE = 'The cause, in English';
const TEXT = { type: 'string' };
const BINARY = { type: 'string', format: 'binary' };

export const bodiesOf = (routes: PreparedRoute[]): Shape[] =>
  [...routes, ...routes.flatMap(({ expanded }) => expanded ?? [])].flatMap(({ shape, family }) => [
    ...(shape ? [shape] : []),
    family.errorShape,
  ]);

const takesTag = ({ route, takesVersion }: PreparedRoute): boolean => takesVersion || route.fixedTag !== undefined;

const IF_MATCH = { 'If-Match': 'The ETag that a GET gave. If the record has changed since, the answer is 412.' };

function errorsOf(prepared: PreparedRoute): ErrorKind[] {
  const { route, access } = prepared;
  const kinds: ErrorKind[] = ['INVALID', 'UNAUTHENTICATED', 'RATE_LIMITED', 'INTERNAL_SERVER_ERROR', 'UNAVAILABLE'];
  if (access === 'EDITOR' || access === 'ADMIN') kinds.push('FORBIDDEN');
  if (route.path.includes(':')) kinds.push('NOT_FOUND');
  if (takesTag(prepared)) kinds.push('PRECONDITION_FAILED');
  if (route.takes || route.files) kinds.push('TOO_SLOW', 'TOO_LARGE', 'UNSUPPORTED_MEDIA_TYPE');
  return [...kinds, ...(route.errors ?? [])];
}

function content(shape: Shape, route: Route, example?: unknown): object {
  const schema = schemaOf(shape);
  return {
    'application/json': { schema, example },
    'application/xml': { schema },
    'application/yaml': { schema },
    'application/x-protobuf': { schema: { ...BINARY, description: `${messageName(shape)}, in /api.proto` } },
    ...(route.page && { 'text/html': { schema: TEXT } }),
  };
}

function responsesOf(prepared: PreparedRoute): object {
  const { family, route, shape } = prepared;
  const counted = route.nextPages || route.totalCount;
  const headers = counted && {
    'X-Total-Count': { description: 'How many records all the pages hold.', schema: { type: 'integer' } },
  };
  const responses: Record<number, object> = shape
    ? { [route.status ?? 200]: { description: 'Success', headers, content: content(shape, route) } }
    : { 204: { description: 'Success' } };
  if (route.movedTo) responses[301] = { description: 'Moved Permanently' };
  const kinds = errorsOf(prepared);
  for (const kind of kinds) {
    const status = STATUSES[kind];
    const causes = kinds.filter((other) => STATUSES[other] === status).join(', ');
    responses[status] ??= {
      description: `${STATUS_CODES[status]} (${causes})`,
      content: content(family.errorShape, route, family.errorBody({ kind, message: CAUSE, causes: [CAUSE] }, route)),
    };
  }
  return responses;
}

function requestBodyOf({ family, route: { takes, files, expanded } }: PreparedRoute): object | undefined {
  if (files) {
    const properties = Object.fromEntries(files.map((name) => [name, { type: 'array', items: BINARY }]));
    const others = Object.entries(takes ?? {}).map(([name, shape]) => [
      name,
      { ...schemaOf(shape, true), description: shape.about },
    ]);
    const schema = { type: 'object', properties: { ...properties, ...Object.fromEntries(others) } };
    return { required: true, content: { 'multipart/form-data': { schema } } };
  }
  if (!takes) return undefined;
  const added = Object.entries(expanded?.takes ?? {}).filter(([key]) => !(key in takes));
  const noted = added.map(([key, field]) => [
    key,
    { ...field, about: `Only with expand=all. ${field.about ?? ''}`.trim() },
  ]);
  const schema = { ...requestSchema({ ...takes, ...Object.fromEntries(noted) }), xml: { name: 'body' } };
  return {
    required: !family.queryWrites,
    content: Object.fromEntries(BODY_TYPES.map((type) => [type, { schema, example: exampleOf(takes) }])),
  };
}

/** The response's own schema stays the plain one, so that generated clients keep their types. */
function expandParameter({ expanded }: PreparedRoute): object[] {
  if (!expanded?.shape) return [];
  const body =
    expanded.shape.kind === 'list' ? `a list of ${elementName(expanded.shape.of)}` : elementName(expanded.shape);
  const description = `Adds the catalogue's fields. The answer is then ${body}, among this document's schemas.`;
  return [{ name: 'expand', in: 'query', description, schema: { ...TEXT, enum: ['all'] } }];
}

function parametersOf(prepared: PreparedRoute, path: string): object[] {
  const { route } = prepared;
  const [, name] = /:(\w+)/.exec(path) ?? [];
  return [
    ...(name ? [{ name, in: 'path', required: true, schema: TEXT, example: route.idExample ?? '1' }] : []),
    ...Object.entries(route.query ?? {}).map(([name, shape]) => ({
      name,
      in: 'query',
      description: shape.about,
      schema: schemaOf(shape, true),
      example: shape.example,
    })),
    ...Object.entries({ ...route.takesHeaders, ...(takesTag(prepared) && IF_MATCH) }).map(([name, description]) => ({
      name,
      in: 'header',
      description,
      schema: TEXT,
    })),
    ...expandParameter(prepared),
    { $ref: '#/components/parameters/format' },
  ];
}

function operationOf(prepared: PreparedRoute, path: string, isAlias: boolean): object {
  const { family, route, access = 'ADMIN' } = prepared;
  const words = path.replace(':', 'by/').split(/[^a-z\d]+/i);
  return {
    operationId:
      route.method.toLowerCase() + words.map((word) => word.replace(/^./, (first) => first.toUpperCase())).join(''),
    tags: [isAlias ? ALIASES : family.name],
    summary: route.summary,
    description:
      access === 'VISITOR' ? undefined : `On a secured server, this needs the rights of ${ROLE_NAMES[access]}.`,
    security: [...(access === 'VISITOR' ? [{}] : []), { bearer: [] }, { apiKey: [] }],
    parameters: parametersOf(prepared, path),
    requestBody: requestBodyOf(prepared),
    responses: responsesOf(prepared),
  };
}

export interface DocumentOptions {
  version: string;
  /** Without a final slash. */
  publicUrl: string | undefined;
  /** Describes the endpoints that are not routes. */
  otherPaths: Record<string, object>;
}

/** The OpenAPI 3.1 document of the route table. */
export function openApiDocument(routes: PreparedRoute[], { version, publicUrl, otherPaths }: DocumentOptions): object {
  const paths = { ...otherPaths };
  for (const prepared of routes) {
    for (const [index, path] of pathsOf(prepared.family, prepared.route).entries()) {
      const template = path.replace(/:(\w+)/, '{$1}');
      paths[template] = {
        ...paths[template],
        [prepared.route.method.toLowerCase()]: operationOf(prepared, path, index > 0),
      };
    }
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'Gimlet REST API',
      version,
      description: `Each route runs an operation on the GraphQL schema at [/graphql](${publicUrl ?? ''}/graphql).`,
    },
    servers: [{ url: publicUrl ?? '/' }],
    tags: [
      ...[...new Set(routes.map(({ family }) => family.name))].map((name) => ({ name })),
      { name: ALIASES, description: 'The same routes, where other Gin services had them.' },
    ],
    paths,
    components: {
      schemas: Object.fromEntries(recordsIn(bodiesOf(routes)).map((shape) => [shape.name, componentSchema(shape)])),
      parameters: {
        format: {
          name: 'format',
          in: 'query',
          description: "The response's form. It wins over Accept.",
          schema: { ...TEXT, enum: [...FORMATS.keys()] },
        },
      },
      securitySchemes: {
        bearer: { type: 'http', scheme: 'bearer', description: 'An access token from a login.' },
        apiKey: { type: 'apiKey', in: 'header', name: 'X-API-Key' },
      },
    },
  };
}
