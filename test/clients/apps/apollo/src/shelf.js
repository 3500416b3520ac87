import { gql } from '@apollo/client';

const SLEEVE = gql`
  fragment Sleeve on Album { id title }
`;

export const ALBUM = gql`
  query Album($id: ID!) { album(id: $id) { ...Sleeve } }
  ${SLEEVE}
`;

export const STOCK = gql`
  subscription Stock { skuStock(id: 1) { id remainingStock } }
`;
