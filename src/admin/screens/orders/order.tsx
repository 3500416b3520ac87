import { Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShop } from '../../api/shop.ts';
import { Card, Facts } from '../../ui/card.tsx';
import { CopyButton } from '../../ui/copy.tsx';
import { DialogButton } from '../../ui/dialog.tsx';
import { Page } from '../../ui/page.tsx';
import { Pictured } from '../../ui/picture.tsx';
import { Badge, Notice } from '../../ui/signals.tsx';
import { Table } from '../../ui/table.tsx';
import { placeOfSku } from '../sales/status.ts';
import { Address, linesOf } from './address.tsx';
import type { Checkout } from './operations.ts';
import { nameOf, STATES } from './rows.tsx';
import { ShipDialog, Steps } from './steps.tsx';

type Props = { checkout: Checkout };

function Contents({ checkout: { orders, currency, shipping, total, refunded } }: Props): ReactNode {
  const shop = useShop();
  const money = (amount: string): string => shop.money(amount, currency);
  return (
    <Card title="In this order" isFlush>
      <Table
        rows={orders}
        columns={[
          {
            name: 'Item',
            cell: ({ sku }) => (
              <Pictured url={sku.album?.cover ?? sku.image} title={sku.title} to={placeOfSku(sku)}>
                {sku.album?.artist}
              </Pictured>
            ),
          },
          { name: 'Price', look: 'wide-only end figure faint', cell: ({ unitPrice }) => money(unitPrice) },
          { name: 'Copies', look: 'end figure', cell: ({ quantity }) => quantity },
          { name: 'Amount', look: 'end figure', cell: (order) => money(order.total) },
        ]}
      />
      <div className="totals figure">
        <Facts
          of={{
            Shipping: money(shipping),
            Total: <strong>{money(total)}</strong>,
            Refunded: Number(refunded) > 0 && money(refunded),
          }}
        />
      </div>
    </Card>
  );
}

function Delivery({ checkout }: Props): ReactNode {
  const { address, state, trackingNumber } = checkout;
  return (
    <Card
      title="Delivery"
      action={
        address && <CopyButton label="Copy the address" isIconOnly tone="quiet" text={linesOf(address).join('\n')} />
      }
    >
      <Address checkout={checkout} />
      {(state === 'SHIPPED' || trackingNumber) && (
        <div className="row apart">
          <div>
            <div className="faint small">Tracking number</div>
            {trackingNumber ?? 'None'}
          </div>
          {state === 'SHIPPED' && (
            <DialogButton label="Change the tracking number" icon={Pencil} isIconOnly tone="quiet">
              <ShipDialog checkout={checkout} />
            </DialogButton>
          )}
        </div>
      )}
    </Card>
  );
}

export function OrderPage({ checkout }: Props): ReactNode {
  const { when } = useShop();
  const { restId, state, buyer, createdAt, paidAt, expiresAt, paymentMethod, paymentError } = checkout;
  return (
    <Page
      title={`Order #${restId}`}
      back={{ label: 'Orders', path: '/orders' }}
      badge={<Badge {...STATES[state]} />}
      actions={<Steps checkout={checkout} />}
    >
      {paymentError && <Notice tone="bad">{paymentError}</Notice>}
      <div className="with-aside">
        <Contents checkout={checkout} />
        <div className="stack">
          <Card title="Customer">
            <div>
              <div>
                <bdi>{nameOf(buyer)}</bdi>
              </div>
              {buyer?.email && (
                <a href={`mailto:${buyer.email.replace(/[^@]+/g, encodeURIComponent)}`}>{buyer.email}</a>
              )}
              <div>{buyer?.mobile}</div>
            </div>
          </Card>
          <Delivery checkout={checkout} />
          <Card title="Payment">
            <Facts
              of={{
                By: paymentMethod === 'CARD' ? 'Card' : 'Transfer or cash',
                Placed: when(createdAt),
                Paid: paidAt && when(paidAt),
                'Held until': expiresAt && when(expiresAt),
              }}
            />
          </Card>
        </div>
      </div>
    </Page>
  );
}
