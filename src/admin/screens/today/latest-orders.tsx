import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useShop } from '../../api/shop.ts';
import { useData } from '../../api/use-data.ts';
import { Card } from '../../ui/card.tsx';
import { Loaded } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { CHECKOUT_ROW, checkoutColumns, NoOrders } from '../orders/rows.tsx';

const LATEST = graphql('query LatestOrders { checkouts(orderBy: NEWEST) { nodes { ...CheckoutRow } } }', [
  CHECKOUT_ROW,
]);

/** No query names a page's size, since the server may allow less. */
const SHOWN = 5;

export function LatestOrders(): ReactNode {
  const shop = useShop();
  return (
    <Card title="Latest orders" action={<a href="#/orders">All orders</a>} isFlush>
      <Loaded from={useData(LATEST, {})}>
        {({ checkouts: { nodes } }) =>
          nodes.length === 0 ? <NoOrders /> : <Table columns={checkoutColumns(shop)} rows={nodes.slice(0, SHOWN)} />
        }
      </Loaded>
    </Card>
  );
}
