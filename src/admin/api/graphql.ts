import { initGraphQLTada } from 'gql.tada';
import type { Introspection } from '../generated/introspection.ts';

/** Gives an operation its types, which the type checker reads from its text and the schema. */
export const graphql = initGraphQLTada<{
  introspection: Introspection;
  disableMasking: true;
  scalars: {
    ID: string;
    DateTime: string;
    Date: string;
    Money: string;
    CountryCode: string;
    Currency: string;
    Upload: File;
    JSONObject: Record<string, unknown>;
  };
}>();

export const REFUSAL = graphql('fragment Refusal on UserError { code field message }');
export const PAGE_INFO = graphql('fragment Page on PageInfo { hasPreviousPage hasNextPage startCursor endCursor }');

export const TOKENS = graphql('fragment Tokens on Session { accessToken refreshToken user { id } }');
