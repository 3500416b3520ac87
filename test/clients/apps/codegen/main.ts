import { Client, fetchExchange } from '@urql/core';
import { graphql } from './gql/index';

const ADD = graphql(`
  mutation Add($input: AlbumCreateInput!) {
    albumCreate(input: $input) { album { id } userErrors { code } }
  }
`);

const FIND = graphql(`
  query Find($id: ID!) {
    node(id: $id) { __typename ... on Album { price } }
  }
`);

export async function main(url: string): Promise<string | undefined> {
  const client = new Client({ url: `${url}/graphql`, exchanges: [fetchExchange] });
  const added = await client.mutation(ADD, { input: { title: 'Jeru', artist: '', price: '17.9' } });
  const node = (await client.query(FIND, { id: added.data?.albumCreate.album?.id ?? '' })).data?.node;
  // @ts-expect-error: only an album has a price
  node?.price;
  return node?.__typename === 'Album' ? node.price : undefined;
}
