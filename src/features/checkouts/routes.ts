import { encodeId } from '../../graphql/ids.ts';
import type { Selected } from '../../graphql/typed.ts';
import { envelopeFamily, LIST_SUCCESS, pagedList, pagerOf, pageVariables } from '../../rest/envelope.ts';
import { PAGE_ARGUMENTS, PAGE_QUERY, PAGE_VARIABLES } from '../../rest/paging.ts';
import { route } from '../../rest/route.ts';
import { boolean, noted, oneOf, text, type ValueOf } from '../../rest/shape.ts';
import { asCheckout, BASKET, CHECKOUT, checkout, inputOf } from './shapes.ts';

// With `field`, a line that names no SKU is a mistake in the body, and no missing path.
const PAYLOAD = `{ checkout { ${CHECKOUT} } userErrors { code field message } }` as const;

const checkoutId = ({ id }: { id: string }): { id: string } => ({ id: encodeId('Checkout', id) });

const givesCheckout = {
  gives: checkout,
  body: (result: { checkout: Selected<'Checkout', typeof CHECKOUT> }): ValueOf<typeof checkout> =>
    asCheckout(result.checkout),
};

export const checkoutRoutes = envelopeFamily({
  name: 'Checkouts',
  givesWay: true,
  isStrict: true,
  inputNames: {
    expectedTotal: 'expected_total',
    returnUrl: 'return_url',
    idempotencyKey: 'Idempotency-Key',
    trackingNumber: 'tracking_number',
  },
  routes: [
    route({
      method: 'POST',
      path: '/checkouts',
      summary: 'Check out a basket: all of its lines, or none',
      takes: BASKET,
      takesHeaders: { 'Idempotency-Key': 'A retry with the same key returns the first checkout.' },
      operation: `mutation ($input: CheckoutCreateInput!) { result: checkoutCreate(input: $input) ${PAYLOAD} }`,
      variables: ({ fields, headers }) => ({
        input: { ...inputOf(fields), idempotencyKey: headers['idempotency-key']?.toString() },
      }),
      errors: [
        'SALE_NOT_STARTED',
        'SALE_ENDED',
        'SOLD_OUT',
        'LIMIT_REACHED',
        'IDEMPOTENCY_KEY_REUSED',
        'PRICE_CHANGED',
        'QUOTA_REACHED',
        'WRONG_STATE',
      ],
      ...givesCheckout,
    }),
    route({
      method: 'GET',
      path: '/checkouts',
      summary: "List a page of the caller's checkouts, or for an administrator everyone's, newest first",
      query: { ...PAGE_QUERY, state: oneOf('PENDING', 'PAID', 'SHIPPED', 'CANCELLED', 'EXPIRED', 'REFUNDED') },
      operation: `query (${PAGE_VARIABLES}, $state: CheckoutState) {
        result: checkouts(${PAGE_ARGUMENTS}, filter: { state: $state }, orderBy: NEWEST) { totalCount nodes { ${CHECKOUT} } }
      }`,
      variables: (request) => ({ ...pageVariables(request), state: request.query.state }),
      successMessage: LIST_SUCCESS,
      gives: pagedList(checkout),
      body: ({ nodes, totalCount }, request) => ({ list: nodes.map(asCheckout), pager: pagerOf(request, totalCount) }),
    }),
    route({
      method: 'GET',
      path: '/checkouts/:id',
      summary: 'Read a checkout',
      operation: `query ($id: ID!) { result: checkout(id: $id) { ${CHECKOUT} } }`,
      variables: checkoutId,
      gives: checkout,
      body: asCheckout,
    }),
    route({
      method: 'POST',
      path: '/checkouts/:id/cancel',
      summary: 'Call off a pending checkout',
      operation: `mutation ($id: ID!) { result: checkoutCancel(id: $id) ${PAYLOAD} }`,
      variables: checkoutId,
      errors: ['WRONG_STATE'],
      ...givesCheckout,
    }),
    route({
      method: 'POST',
      path: '/checkouts/:id/pay',
      summary: 'Mark a checkout paid',
      operation: `mutation ($id: ID!) { result: checkoutMarkPaid(id: $id) ${PAYLOAD} }`,
      variables: checkoutId,
      errors: ['WRONG_STATE'],
      ...givesCheckout,
    }),
    route({
      method: 'POST',
      path: '/checkouts/:id/ship',
      summary: 'Mark a paid checkout shipped',
      takes: { tracking_number: text },
      operation: `mutation ($id: ID!, $number: String) { result: checkoutShip(id: $id, trackingNumber: $number) ${PAYLOAD} }`,
      variables: (request) => ({ ...checkoutId(request), number: request.fields.tracking_number }),
      errors: ['WRONG_STATE'],
      ...givesCheckout,
    }),
    route({
      method: 'POST',
      path: '/checkouts/:id/refund',
      summary: 'Refund a checkout',
      takes: { restock: noted(boolean, { about: 'Whether its units go back on sale. False unless given.' }) },
      operation: `mutation ($id: ID!, $restock: Boolean) { result: checkoutRefund(id: $id, restock: $restock) ${PAYLOAD} }`,
      variables: (request) => ({ ...checkoutId(request), restock: request.fields.restock }),
      errors: ['WRONG_STATE'],
      ...givesCheckout,
    }),
    route({
      method: 'POST',
      path: '/checkouts/:id/tracking',
      summary: "Add, correct or clear a shipped checkout's tracking number",
      takes: { tracking_number: text },
      operation: `mutation ($id: ID!, $number: String) { result: checkoutSetTracking(id: $id, trackingNumber: $number) ${PAYLOAD} }`,
      variables: (request) => ({ ...checkoutId(request), number: request.fields.tracking_number }),
      errors: ['WRONG_STATE'],
      ...givesCheckout,
    }),
    route({
      method: 'POST',
      path: '/checkouts/:id/restock',
      summary: "Put a refunded checkout's units back on sale",
      operation: `mutation ($id: ID!) { result: checkoutRestock(id: $id) ${PAYLOAD} }`,
      variables: checkoutId,
      errors: ['WRONG_STATE'],
      ...givesCheckout,
    }),
  ],
});
