import type { ResultOf } from 'gql.tada';
import { ShoppingBasket } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql, PAGE_INFO, REFUSAL } from '../../api/graphql.ts';
import { write } from '../../api/requests.ts';
import { type Shop, useShop } from '../../api/shop.ts';
import { useData } from '../../api/use-data.ts';
import { copies } from '../../formats/words.ts';
import { Confirmation } from '../../forms/form-dialog.tsx';
import { DialogButton } from '../../ui/dialog.tsx';
import { List, usePaging } from '../../ui/list.tsx';
import { Badge } from '../../ui/signals.tsx';
import { Empty } from '../../ui/states.tsx';
import { actionsColumn, type Column } from '../../ui/table.tsx';
import { nameOf } from './rows.tsx';

const LONE = graphql(
  `query LoneOrders($after: String, $before: String) {
    list: orders(filter: { inCheckout: false }, orderBy: NEWEST, after: $after, before: $before) {
      totalCount pageInfo { ...Page } nodes { id status quantity total createdAt payBy sku { title } buyer { name email } }
    }
  }`,
  [PAGE_INFO],
);
const CANCEL = graphql('mutation CancelLone($id: ID!) { result: orderCancel(id: $id) { userErrors { ...Refusal } } }', [
  REFUSAL,
]);

type LoneOrder = ResultOf<typeof LONE>['list']['nodes'][number];

const columnsFor = ({ money, when }: Shop): Column<LoneOrder>[] => [
  {
    name: 'Held',
    cell: ({ quantity, sku, buyer, payBy }) => (
      <>
        {quantity} × <bdi>{sku.title}</bdi>
        <div className="faint small">
          for <bdi>{nameOf(buyer)}</bdi>
          {payBy && `, until ${when(payBy)}`}
          <div>{buyer?.email}</div>
        </div>
      </>
    ),
  },
  { name: 'Placed', look: 'wide-only faint small figure', cell: ({ createdAt }) => when(createdAt) },
  { name: 'Total', look: 'wide-only end figure', cell: ({ total }) => money(total) },
  actionsColumn(({ id, status, quantity, buyer }) =>
    status === 'CANCELLED' ? (
      <Badge label="Cancelled" />
    ) : (
      <DialogButton label="Cancel">
        <Confirmation title="Cancel this purchase?" verb="Cancel it" action={() => write(CANCEL, { id })}>
          It is taken from <bdi>{nameOf(buyer)}</bdi>, and puts {copies(quantity)} back on sale.
        </Confirmation>
      </DialogButton>
    ),
  ),
];

export function LoneOrders(): ReactNode {
  const shop = useShop();
  return (
    <>
      <p className="filters faint">
        Copies that customers have won, but not checked out. They become an order to pay and ship once they do.
      </p>
      <List
        from={useData(LONE, usePaging())}
        noun="purchase"
        empty={<Empty icon={ShoppingBasket} title="None at the moment" />}
        columns={columnsFor(shop)}
      />
    </>
  );
}
