// All that an extension may rely on. It is a promise, so nothing internal appears in it.
// Nor do Node's types or Yoga's, which would make a program that lacks them, or `skipLibCheck`, fail to compile.
import type {
  FieldNullability,
  InputFieldMap,
  ObjectFieldsShape,
  ObjectFieldThunk,
  SchemaTypes,
  TypeParam,
} from '@pothos/core';
import type { ChangeSubject, MutationArguments, Records } from '../../graphql/generated/shapes.ts';

export type { MutationArguments, Records };

export type Role = 'VISITOR' | 'MEMBER' | 'EDITOR' | 'ADMIN';

/** Who is calling. The ids are those of a `User`, and a visitor has none. */
export interface Viewer {
  role: Role;
  id?: string;
  restId?: string;
}

// biome-ignore lint/suspicious/noExplicitAny: the data has the shape of an operation that only its caller knows
type Anything = any;

/**
 * Runs an operation, and gives its `data`, or throws its first error. `userErrors` are data.
 * In a field's `subscribe` it takes a subscription too, and gives an async iterable of each event's `data`.
 */
export type Run = <Data = Record<string, Anything>>(source: string, variables?: object) => Promise<Data>;

export interface Context {
  viewer: Viewer;
  /** With the caller's rights. */
  run: Run;
  /** With an administrator's. */
  runAsSystem: Run;
}

/** What a field of a record's type resolves to. The record is then loaded, if the caller may see it. */
export type Reference = { id: string } | { restId: string };

export interface UserError {
  code: string;
  message: string;
  field?: string[] | null;
}

type Types = PothosSchemaTypes.ExtendDefaultTypes<{
  Context: Context;
  DefaultFieldNullability: false;
  Objects: Record<keyof Records, Reference> & { UserError: UserError };
  Interfaces: { Node: { id: string } };
  Scalars: {
    ID: { Input: string; Output: string };
    Date: { Input: string; Output: string };
    DateTime: { Input: Date; Output: Date | string };
    Money: { Input: string; Output: string | number };
    JSONObject: { Input: Record<string, unknown>; Output: object };
    CountryCode: { Input: string; Output: string };
    Currency: { Input: string; Output: string };
  };
}>;

/** A Pothos builder that has the product's types. A field on a record is given that record's scalar fields. */
export type Builder = {
  objectField<Name extends keyof Records>(
    type: Name,
    name: string,
    field: ObjectFieldThunk<Types, Records[Name]>,
  ): void;
  objectFields<Name extends keyof Records>(type: Name, fields: ObjectFieldsShape<Types, Records[Name]>): void;
} & PothosSchemaTypes.SchemaBuilder<Types>;

declare global {
  export namespace PothosSchemaTypes {
    export interface FieldOptions<
      Types extends SchemaTypes = SchemaTypes,
      ParentShape = unknown,
      Type extends TypeParam<Types> = TypeParam<Types>,
      Nullable extends FieldNullability<Type> = FieldNullability<Type>,
      Args extends InputFieldMap = InputFieldMap,
      ResolveShape = unknown,
      ResolveReturnShape = unknown,
    > {
      /** The least role that may use the field. A root field without one is closed to all. */
      access?: Role;
      /** In an extension: for how many seconds all visitors may get the same answer, if nothing is written. */
      cacheFor?: number;
      /** In an extension: the most objects that a list holds; GIMLET_MAX_PAGE_SIZE unless given. */
      listSize?: number;
    }
  }
}

export interface RouteRequest {
  /** The path's parameters, and what its final `*` matched. */
  params: Record<string, string | undefined>;
  /** The last value of each key. */
  query: Record<string, string | undefined>;
  /** By their names in lower case. */
  headers: Record<string, string | undefined>;
  body: Uint8Array;
  /** The body's fields, whether it is JSON, a form, multipart, XML or YAML. */
  fields(): Promise<Record<string, unknown>>;
}

export interface Route {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** It may have parameters such as `:name`, and a final `*`. */
  path: string;
  access: Role;
  /** For a webhook whose sender has an `Authorization` of its own. Every caller is then a visitor. */
  ignoresCredentials?: boolean;
  /** For data: its status, 200 unless given. */
  status?: number;
  /** For data: its form, whatever `Accept` says. */
  format?: 'json' | 'xml' | 'yaml' | 'protobuf' | 'ascii' | 'pure' | 'secure';
  /** Gives data, or a `Response`. Null is a 404, and nothing is a 204. */
  handle(request: RouteRequest, context: Context): unknown;
}

/** A message refuses the write. `field` is the path to the argument at fault, such as `['input', 'price']`. */
// biome-ignore lint/suspicious/noConfusingVoidType: a rule need return nothing
export type Verdict = string | { message: string; field?: string[] } | false | null | undefined | void;

/** By the mutation's name. Each `ID` among the arguments is a `restId`, however it was sent. */
export type Rules = {
  [Name in keyof MutationArguments]?: (args: MutationArguments[Name], context: Context) => Verdict | Promise<Verdict>;
};

export interface Change {
  action: 'CREATED' | 'UPDATED' | 'DELETED';
  subject: ChangeSubject;
  nodeId: string;
  restId: string;
  /** The same if this change is handed over again. */
  cursor: string;
}

export interface Extension {
  /** For messages. `onChange` needs one, and keeps its place under it. */
  name?: string;
  /** Yoga 5 or Envelop 5 plugins. Write your own with `satisfies Plugin`, from graphql-yoga. */
  plugins?: (object | false | null | undefined)[];
  schema?(builder: Builder): unknown;
  routes?: Route[];
  rules?: Rules;
  /** Called after each committed change, in order, as the system. */
  onChange?(change: Change, context: Context): unknown;
}
