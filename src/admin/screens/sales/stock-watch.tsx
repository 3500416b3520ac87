import type { ResultOf } from 'gql.tada';
import { CircleStop } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { shopNow } from '../../api/connection.ts';
import { useStream } from '../../api/live.ts';
import { write } from '../../api/requests.ts';
import { useShop } from '../../api/shop.ts';
import { ActionButton, tell } from '../../ui/action.tsx';
import { Card } from '../../ui/card.tsx';
import { Badge, Meter } from '../../ui/signals.tsx';
import { type Sale, STOCK, UPDATE_SALE } from './operations.ts';
import { SALE_STATUSES } from './status.ts';
import { timingOf } from './timing.ts';

export function StockWatch({ sale: read }: { sale: Sale }): ReactNode {
  const shop = useShop();
  const [live, setLive] = useState<ResultOf<typeof STOCK>>();
  useStream(STOCK, read.id, setLive);
  const sale = { ...read, ...live?.skuStock };
  const { id, status, initialStock, remainingStock, endsAt } = sale;

  async function endNow(): Promise<void> {
    await write(UPDATE_SALE, { id, input: { endsAt: shopNow().toISOString() } });
    tell('The sale has ended.', () => write(UPDATE_SALE, { id, input: { endsAt } }));
  }

  return (
    <Card>
      <div className="row apart">
        <p>
          <span className="big">{remainingStock.toLocaleString()}</span>{' '}
          <span className="faint">
            of {initialStock.toLocaleString()} left · {(initialStock - remainingStock).toLocaleString()} sold
          </span>
        </p>
        {(status === 'LIVE' || status === 'SOLD_OUT') && (
          <ActionButton label="End it now" icon={CircleStop} action={endNow} />
        )}
      </div>
      <Meter label="Copies left" value={remainingStock} max={initialStock} />
      <p className="row faint">
        <Badge {...SALE_STATUSES[status]} />
        {timingOf(sale, shop)}
      </p>
    </Card>
  );
}
