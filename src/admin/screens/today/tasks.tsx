import { CreditCard, Hourglass, ListTodo, type LucideIcon, Package, TrendingDown, Unplug, Zap } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useShop } from '../../api/shop.ts';
import { useData } from '../../api/use-data.ts';
import { Loaded } from '../../ui/states.tsx';
import { LOW_STOCK } from '../albums/low-stock.ts';

const TASKS = graphql(`query Tasks($isAdmin: Boolean!) {
  toShip: checkouts(filter: { state: PAID }) @include(if: $isAdmin) { totalCount }
  unpaid: checkouts(filter: { state: PENDING }) @include(if: $isAdmin) { totalCount }
  troubled: checkouts(filter: { hasPaymentError: true }) @include(if: $isAdmin) { totalCount }
  webhooks(filter: { isFailing: true }) @include(if: $isAdmin) { totalCount }
  live: skus(filter: { status: LIVE }) { totalCount }
  todos(filter: { completed: false }) { totalCount }
}`);

const LOW = graphql('query LowCount($low: Int!) { albums(filter: { maxStock: $low }) { totalCount } }');

interface TileProps {
  label: string;
  icon: LucideIcon;
  to: string;
  /** Undefined if it is not for this user, or not known yet. */
  of: { totalCount: number } | undefined;
  /** It is shown only when there is some. */
  isTrouble?: boolean;
}

function Tile({ label, icon: Icon, to, of, isTrouble }: TileProps): ReactNode {
  if (!of || (isTrouble && of.totalCount === 0)) return null;
  return (
    <li>
      <a className={`card tile ${isTrouble ? 'bad' : ''} ${of.totalCount === 0 ? 'none' : ''}`} href={`#${to}`}>
        <span className="row apart">
          {label}
          <Icon />
        </span>
        <span className="big">{of.totalCount.toLocaleString()}</span>
      </a>
    </li>
  );
}

export function Tasks(): ReactNode {
  const { isAdmin } = useShop();
  const low = useData(LOW, { low: LOW_STOCK }, { isCostly: true }).data?.albums;
  return (
    <Loaded from={useData(TASKS, { isAdmin })}>
      {({ toShip, unpaid, troubled, webhooks, live, todos }) => (
        <ul className="tiles" aria-label="What needs doing">
          <Tile label="Card trouble" icon={CreditCard} to="/orders?show=TROUBLE" of={troubled} isTrouble />
          <Tile label="Failing webhooks" icon={Unplug} to="/settings/webhooks" of={webhooks} isTrouble />
          <Tile label="To ship" icon={Package} to="/orders?show=PAID" of={toShip} />
          <Tile label="Awaiting payment" icon={Hourglass} to="/orders?show=PENDING" of={unpaid} />
          <Tile label="Low on stock" icon={TrendingDown} to="/albums?stock=low" of={low} />
          <Tile label="Sales running" icon={Zap} to="/sales?show=LIVE" of={live} />
          <Tile label="Your todos" icon={ListTodo} to="/todos?show=open" of={isAdmin ? undefined : todos} />
        </ul>
      )}
    </Loaded>
  );
}
