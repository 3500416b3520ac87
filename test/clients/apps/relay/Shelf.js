import { graphql } from 'relay-runtime';

graphql`
  query ShelfQuery {
    ...Shelf_albums
  }
`;

graphql`
  fragment Shelf_albums on Query
  @argumentDefinitions(count: { type: "Int", defaultValue: 2 }, cursor: { type: "String" })
  @refetchable(queryName: "ShelfPageQuery") {
    albums(first: $count, after: $cursor) @connection(key: "Shelf_albums") {
      __id
      edges { node { id title ...Shelf_album } }
    }
  }
`;

graphql`
  fragment Shelf_album on Album @refetchable(queryName: "ShelfAlbumQuery") {
    price
  }
`;

graphql`
  mutation ShelfAddMutation($input: AlbumCreateInput!, $connections: [ID!]!) {
    albumCreate(input: $input) {
      edge @appendEdge(connections: $connections) { cursor node { id title ...Shelf_album } }
    }
  }
`;

graphql`
  mutation ShelfRemoveMutation($id: ID!, $connections: [ID!]!) {
    albumDelete(id: $id) {
      deletedId @deleteEdge(connections: $connections)
    }
  }
`;
