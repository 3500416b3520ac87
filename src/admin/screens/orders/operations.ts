import type { ResultOf } from 'gql.tada';
import { graphql, PAGE_INFO, REFUSAL } from '../../api/graphql.ts';
import { CHECKOUT_ROW } from './rows.tsx';

export const CHECKOUTS = graphql(
  `query Checkouts($filter: CheckoutFilter, $orderBy: CheckoutOrder, $after: String, $before: String) {
    list: checkouts(filter: $filter, orderBy: $orderBy, after: $after, before: $before) { totalCount pageInfo { ...Page } nodes { ...CheckoutRow } }
  }`,
  [CHECKOUT_ROW, PAGE_INFO],
);

export const CHECKOUT = graphql(`query Checkout($id: ID!) {
  checkout(id: $id) {
    id restId state currency shipping total refunded paymentMethod paymentError trackingNumber createdAt paidAt expiresAt
    buyer { name email mobile }
    address { name line1 line2 city region postalCode country }
    orders { id status quantity unitPrice total sku { id kind title image album { id artist cover(width: 80) } } }
  }
}`);

export const MARK_PAID = graphql(
  'mutation MarkPaid($id: ID!) { result: checkoutMarkPaid(id: $id) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

export const CANCEL = graphql(
  'mutation Cancel($id: ID!) { result: checkoutCancel(id: $id) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

export const SHIP = graphql(
  'mutation Ship($id: ID!, $trackingNumber: String) { result: checkoutShip(id: $id, trackingNumber: $trackingNumber) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

export const SET_TRACKING = graphql(
  `mutation SetTracking($id: ID!, $trackingNumber: String) {
    result: checkoutSetTracking(id: $id, trackingNumber: $trackingNumber) { userErrors { ...Refusal } }
  }`,
  [REFUSAL],
);

export const REFUND = graphql(
  'mutation Refund($id: ID!, $restock: Boolean) { result: checkoutRefund(id: $id, restock: $restock) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

export const RESTOCK = graphql(
  'mutation Restock($id: ID!) { result: checkoutRestock(id: $id) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

export type Checkout = NonNullable<ResultOf<typeof CHECKOUT>['checkout']>;
