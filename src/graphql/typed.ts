// The types of the server's own operations, which gql.tada reads from their text. None of this exists at run time.
import type { initGraphQLTada, ResultOf, VariablesOf as VariablesOfDocument } from 'gql.tada';
import type { Introspection } from './generated/introspection.ts';

declare const graphql: initGraphQLTada<{
  introspection: Introspection;
  scalars: {
    ID: string;
    DateTime: string;
    Date: string;
    Money: string;
    CountryCode: string;
    Currency: string;
    Upload: object;
    JSONObject: object;
  };
}>;

// @ts-expect-error The first overload serves a cache of gql.tada's, and takes no text. `ReturnType` reads the last.
type Parsed<Source extends string> = ReturnType<typeof graphql<Source, []>>;

export type DataOf<Source extends string> = ResultOf<Parsed<Source>>;

export type VariablesOf<Source extends string> = VariablesOfDocument<Parsed<Source>>;

/** What a selection, such as `id title`, gives on a type. */
export type Selected<Type extends string, Selection extends string> = DataOf<`fragment _ on ${Type} { ${Selection} }`>;

/** The values of an input type. */
export type InputOf<Type extends string> =
  VariablesOf<`query ($input: ${Type}!) { __typename }`> extends { input: infer Input } ? Input : never;
