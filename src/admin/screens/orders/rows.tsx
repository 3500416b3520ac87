import type { ResultOf } from 'gql.tada';
import { Package } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import type { Shop } from '../../api/shop.ts';
import { Badge, type Status } from '../../ui/signals.tsx';
import { Empty } from '../../ui/states.tsx';
import type { Column } from '../../ui/table.tsx';

export const CHECKOUT_ROW = graphql(`fragment CheckoutRow on Checkout {
  id restId state total currency createdAt paymentError buyer { name email } orders { id quantity sku { title } }
}`);

type CheckoutRow = ResultOf<typeof CHECKOUT_ROW>;

export const STATES = {
  PAID: { label: 'To ship', tone: 'info' },
  PENDING: { label: 'Awaiting payment', tone: 'warn' },
  SHIPPED: { label: 'Shipped', tone: 'good' },
  REFUNDED: { label: 'Refunded' },
  CANCELLED: { label: 'Cancelled' },
  EXPIRED: { label: 'Expired' },
} satisfies Record<CheckoutRow['state'], Status>;

export const TROUBLE: Status = { label: 'Card trouble', tone: 'bad' };

export const nameOf = (buyer: { name: string } | null): string => buyer?.name ?? 'A deleted account';

function contentsOf({ orders: [first, ...others] }: CheckoutRow): string {
  return `${first?.quantity} × ${first?.sku.title}${others.length > 0 ? `, and ${others.length} more` : ''}`;
}

const badgeOf = ({ state, paymentError }: CheckoutRow): ReactNode => (
  <Badge {...(paymentError ? TROUBLE : STATES[state])} />
);

export const checkoutColumns = ({ money, when }: Shop): Column<CheckoutRow>[] => [
  {
    name: 'Order',
    cell: (checkout) => (
      <>
        <a className="title-link" href={`#/orders/${checkout.restId}`}>
          #{checkout.restId} · <bdi>{nameOf(checkout.buyer)}</bdi>
        </a>
        <div className="faint small">{contentsOf(checkout)}</div>
      </>
    ),
  },
  { name: 'Placed', look: 'wide-only faint small figure', cell: ({ createdAt }) => when(createdAt) },
  { name: 'State', look: 'wide-only', cell: badgeOf },
  {
    name: 'Total',
    look: 'end figure',
    cell: (checkout) => (
      <>
        {money(checkout.total, checkout.currency)}
        <div className="narrow-only">{badgeOf(checkout)}</div>
      </>
    ),
  },
];

export function NoOrders(): ReactNode {
  return <Empty icon={Package} title="No orders yet" text="They will appear here by themselves, as they come in." />;
}
