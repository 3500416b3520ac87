import { Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShop } from '../../api/shop.ts';
import { dayIn, formatDay } from '../../formats/time.ts';
import { copies } from '../../formats/words.ts';
import { Button } from '../../ui/button.tsx';
import { Page } from '../../ui/page.tsx';
import { Table } from '../../ui/table.tsx';
import { Address } from './address.tsx';
import type { Checkout } from './operations.ts';
import { nameOf } from './rows.tsx';

/** It has no prices, since the parcel may be a gift. */
export function PackingSlip({ checkout }: { checkout: Checkout }): ReactNode {
  const { name, timeZone } = useShop();
  const { restId, createdAt, orders, address, buyer, trackingNumber } = checkout;
  const units = orders.reduce((sum, { quantity }) => sum + quantity, 0);
  return (
    <Page
      title="Packing slip"
      back={{ label: `Order #${restId}`, path: `/orders/${restId}` }}
      actions={<Button label="Print" icon={Printer} tone="primary" onClick={() => print()} />}
    >
      <article className="card slip">
        <header>
          <h2 dir="auto">{name}</h2>
          <p>
            <strong>Order #{restId}</strong>
            <br />
            {formatDay(dayIn(timeZone, new Date(createdAt)), { dateStyle: 'long' })}
          </p>
        </header>
        <div>
          <h3 className="faint small">
            {address ? (
              'Ship to'
            ) : (
              <>
                For <bdi>{nameOf(buyer)}</bdi>
              </>
            )}
          </h3>
          <Address checkout={checkout} />
          {trackingNumber && <p className="faint">Tracking number: {trackingNumber}</p>}
        </div>
        <Table
          rows={orders}
          columns={[
            { name: 'Copies', look: 'figure', cell: ({ quantity }) => quantity },
            {
              name: 'Item',
              cell: ({ sku }) => (
                <>
                  <bdi>{sku.title}</bdi>
                  <div className="faint small">{sku.album?.artist}</div>
                </>
              ),
            },
          ]}
        />
        <p>{copies(units)} in all. Thank you for your order.</p>
      </article>
    </Page>
  );
}
