import type { IncomingHttpHeaders } from 'node:http';
import type { Variables } from '../graphql/cost.ts';
import type { ClientError, ErrorKind } from '../graphql/errors.ts';
import type { Limits } from '../graphql/limits.ts';
import type { DataOf, VariablesOf } from '../graphql/typed.ts';
import type { Access } from '../graphql/viewer.ts';
import type { ReceivedFile } from '../http/bodies/files.ts';
import type { Method } from '../http/router.ts';
import type { Site } from '../http/site.ts';
import { type Bound, type Fields, record, type Shape, text } from './shape.ts';

export interface RestRequest<Query, Takes> {
  /** The path's parameter, if it has one. */
  id: string;
  query: Bound<Query>;
  fields: Bound<Takes>;
  files: ReceivedFile[];
  headers: IncomingHttpHeaders;
  limits: Limits;
  timeZone: string;
  /** What goes before a path in a link. */
  prefix: string;
  /** The same for an absolute link. */
  siteUrl(): string;
}

export interface HtmlPage {
  html: string;
  /** Its Content-Security-Policy. */
  policy: string;
}

/**
 * A REST route is a GraphQL operation and two mappings. The operation names its root field `result`.
 * A null result is a 404, and a result's `userErrors` become an error.
 */
export interface Route<
  Query extends Fields = Fields,
  Takes extends Fields = Fields,
  Source extends string = string,
  Body = unknown,
  Result = unknown,
  Sent = Variables,
> {
  method: Method;
  path: string;
  aliases?: string[];
  /** For the reference: a value of the path's parameter that the sample data has, unless that is 1. */
  idExample?: string;
  summary: string;
  query?: Query;
  /** The fields of the request's body. */
  takes?: Takes;
  /** The multipart fields that carry its files. */
  files?: string[];
  /** The request headers that it reads, each with its description. */
  takesHeaders?: Record<string, string>;
  operation: Source;
  /** The least role, where the route needs more than its operation does. */
  access?: Access;
  /** Makes this a whole list: the operation that reads each page after the first. */
  nextPages?: string;
  variables?: (request: RestRequest<Query, Takes>) => Sent;
  /** The record's version, for its ETag. A write's `$ifVersion` comes from `If-Match`. */
  version?: (result: Result) => number | null;
  /** For a write to a record that never changes: its ETag. */
  fixedTag?: (id: string) => string;
  /** 200 unless given. */
  status?: number;
  /** In a family with an envelope: its `msg`, unless that is `success`. */
  successMessage?: string;
  gives?: Shape<Body>;
  /** Without it, the result is the body. */
  body?: (result: Result, request: RestRequest<Query, Takes>) => NoInfer<Body>;
  /** The result as HTML, for a client that does not prefer data. */
  page?: (result: Result, request: RestRequest<Query, Takes>, site: Site) => HtmlPage;
  /** The path to redirect to, where the result has moved. */
  movedTo?: (result: Result, request: RestRequest<Query, Takes>) => string | undefined;
  /** What answers in its place to `?expand=all`. */
  expanded?: Route;
  /** For `X-Total-Count`. */
  totalCount?: (result: Result) => number;
  /** The user errors that this route can give, beyond those that every route of its kind can. */
  errors?: ErrorKind[];
}

/** A payload without user errors has all of its other fields. */
type Succeeded<Result> = Result extends { userErrors: unknown }
  ? { [Key in keyof Result]: NonNullable<Result[Key]> }
  : Result;

/** What a route's mappings are given for an operation. */
export type ResultOf<Source extends string> =
  DataOf<Source> extends { result: infer Result } ? Succeeded<NonNullable<Result>> : never;

/** A result that is not of the body's shape needs a mapping. */
type Mapped<Result, Body> = [Result] extends [Body] ? unknown : { body: unknown };

/** The routes of one Gin service, and the habits that they share. */
export interface Family<ErrorBody = unknown> {
  name: string;
  routes: Route[];
  /** Each route answers under each of these. The first is the documented one. */
  prefixes?: string[];
  indent?: string;
  /** For routes that came after extensions did, which may have taken these paths. */
  givesWay?: boolean;
  /** Whether a body's unknown fields are refused. The Gin services ignored them. */
  isStrict?: boolean;
  /** Whether a write also reads its fields from the query string. */
  queryWrites?: boolean;
  /** The family's names for GraphQL input fields, where they differ. */
  inputNames?: Record<string, string>;
  /** Checks and normalises the path's parameter. */
  readId?(text: string): string;
  errorShape: Shape<ErrorBody>;
  errorBody(error: Pick<ClientError, 'kind' | 'message' | 'causes' | 'failedPart'>, route: Route): NoInfer<ErrorBody>;
  errorPage?(error: ClientError, site: Site): HtmlPage;
  /** What surrounds every success. With it, every body also gets `elapsed`, the seconds that its request took. */
  envelope?: { shape(data: Shape): Shape; success(data: unknown, route: Route): object };
}

/** Checks a route's mappings against its operation, and so against the schema. */
export function route<Query extends Fields, Takes extends Fields, const Source extends string, Body>(
  definition: Route<Query, Takes, Source, Body, NoInfer<ResultOf<Source>>, NoInfer<VariablesOf<Source>>> &
    NoInfer<Mapped<ResultOf<Source>, Body>>,
): Route {
  // The handler gives each mapping what its own route's operation and fields yield.
  return definition as unknown as Route;
}

/** It only infers a type. */
export function family<ErrorBody>(definition: Family<ErrorBody>): Family {
  return definition;
}

export const messageRecord = record('Message', { message: text });
export const errorRecord = record('Error', { error: text });

export const USER_ERRORS = 'userErrors { code message }';

/** An optionally signed integer without its `+` and leading zeros, as Go's `strconv.Atoi` reads it. */
export function integerId(text: string): string | undefined {
  return /^[+-]?\d+$/.test(text) ? BigInt(text).toString() : undefined;
}

export function pathsOf(family: Family, route: Route): string[] {
  return [...(family.prefixes ?? ['']).map((prefix) => prefix + route.path), ...(route.aliases ?? [])];
}
