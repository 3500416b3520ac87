import { PackageCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShop } from '../../api/shop.ts';
import { useData } from '../../api/use-data.ts';
import { keyIn, useParams } from '../../browser/place.ts';
import { Card } from '../../ui/card.tsx';
import { ExportButton } from '../../ui/export-button.tsx';
import { choicesOf, SearchBox, Tabs } from '../../ui/filters.tsx';
import { List, usePaging } from '../../ui/list.tsx';
import { Page } from '../../ui/page.tsx';
import { Empty } from '../../ui/states.tsx';
import { LoneOrders } from './lone-orders.tsx';
import { CHECKOUTS } from './operations.ts';
import { checkoutColumns, NoOrders, STATES, TROUBLE } from './rows.tsx';

const { PAID, PENDING, ...CLOSED } = STATES;
const TABS = { '': { label: 'All' }, PAID, PENDING, LONE: { label: 'Not checked out' }, ...CLOSED };

function Checkouts(): ReactNode {
  const shop = useShop();
  const { show, search } = useParams();
  const state = keyIn(STATES, show);
  const filter = { state, search, hasPaymentError: show === 'TROUBLE' || undefined };
  // Whoever has waited longest gets their parcel first.
  const checkouts = useData(CHECKOUTS, { filter, orderBy: state === 'PAID' ? 'OLDEST' : 'NEWEST', ...usePaging() });
  const empty = show ? (
    <Empty icon={PackageCheck} title={state === 'PAID' ? 'Nothing is waiting to be shipped' : 'None at the moment'} />
  ) : (
    <NoOrders />
  );
  return (
    <>
      <search className="filters row">
        <SearchBox label="Search by number or email" />
      </search>
      <List from={checkouts} noun="order" empty={empty} isNarrowed={!!search} columns={checkoutColumns(shop)} />
    </>
  );
}

export function OrderList(): ReactNode {
  const { show } = useParams();
  return (
    <Page title="Orders" actions={<ExportButton kind="orders" />}>
      <Card isFlush>
        <Tabs
          label="Which orders"
          choices={choicesOf(show === 'TROUBLE' ? { TROUBLE, ...TABS } : TABS)}
          current={show}
        />
        {show === 'LONE' ? <LoneOrders /> : <Checkouts />}
      </Card>
    </Page>
  );
}
