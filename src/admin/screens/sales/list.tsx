import { Plus, Zap } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Shop, useShop } from '../../api/shop.ts';
import { useData } from '../../api/use-data.ts';
import { keyIn, useParams } from '../../browser/place.ts';
import { ButtonLink } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { ExportButton } from '../../ui/export-button.tsx';
import { choicesOf, SearchBox, Tabs } from '../../ui/filters.tsx';
import { List, usePaging } from '../../ui/list.tsx';
import { Page } from '../../ui/page.tsx';
import { Pictured } from '../../ui/picture.tsx';
import { Badge, Meter } from '../../ui/signals.tsx';
import { Empty } from '../../ui/states.tsx';
import type { Column } from '../../ui/table.tsx';
import { SALES, type SaleRow } from './operations.ts';
import { SALE_STATUSES } from './status.ts';
import { timingOf } from './timing.ts';

const left = ({ remainingStock, initialStock }: SaleRow): string =>
  `${remainingStock.toLocaleString()} of ${initialStock.toLocaleString()} left`;

const columnsFor = (shop: Shop): Column<SaleRow>[] => [
  {
    name: 'Sale',
    cell: (sale) => (
      <Pictured url={sale.image ?? sale.album?.cover} icon={Zap} title={sale.title} to={`/sales/${sale.id}`}>
        {timingOf(sale, shop)}
      </Pictured>
    ),
  },
  {
    name: 'Stock',
    look: 'wide-only',
    cell: (sale) => (
      <div className="stack tight">
        <span className="small figure">{left(sale)}</span>
        <Meter label="Copies left" value={sale.remainingStock} max={sale.initialStock} />
      </div>
    ),
  },
  { name: 'Price', look: 'wide-only end figure', cell: ({ salePrice }) => shop.money(salePrice) },
  {
    name: 'State',
    look: 'end',
    cell: (sale) => (
      <>
        <Badge {...SALE_STATUSES[sale.status]} />
        <div className="narrow-only faint small figure">{left(sale)}</div>
      </>
    ),
  },
];

const EMPTY = (
  <Empty
    icon={Zap}
    title="No sales yet"
    text="A sale offers a few copies at a price of its own, for a time that you choose. It never sells more than it has."
  />
);

export function SaleList(): ReactNode {
  const shop = useShop();
  const { show, search } = useParams();
  const status = keyIn(SALE_STATUSES, show);
  const sales = useData(SALES, { filter: { status, search }, ...usePaging() });
  const actions = (
    <>
      <ExportButton kind="skus" />
      <ButtonLink label="Set up a sale" icon={Plus} tone="primary" to="/sales/new" />
    </>
  );

  return (
    <Page title="Sales" actions={actions}>
      <Card isFlush>
        <Tabs label="Which sales" choices={[['', 'All'], ...choicesOf(SALE_STATUSES)]} current={status} />
        <search className="filters row">
          <SearchBox label="Search sales" />
        </search>
        <List from={sales} noun="sale" empty={EMPTY} isNarrowed={!!(status || search)} columns={columnsFor(shop)} />
      </Card>
    </Page>
  );
}
