import { Banknote, Printer, Truck } from 'lucide-react';
import type { ReactNode } from 'react';
import { write } from '../../api/requests.ts';
import { useShop } from '../../api/shop.ts';
import { Confirmation, FormDialog } from '../../forms/form-dialog.tsx';
import { CheckField, TextField } from '../../forms/inputs.tsx';
import { flag, optionalText } from '../../forms/parsers.ts';
import { useForm } from '../../forms/use-form.ts';
import { ActionButton, tell } from '../../ui/action.tsx';
import { ButtonLink } from '../../ui/button.tsx';
import { DialogButton } from '../../ui/dialog.tsx';
import { CANCEL, type Checkout, MARK_PAID, REFUND, RESTOCK, SET_TRACKING, SHIP } from './operations.ts';

type Props = { checkout: Checkout };

export function ShipDialog({ checkout: { id, restId, state, trackingNumber } }: Props): ReactNode {
  const isShipped = state === 'SHIPPED';
  const form = useForm({
    saved: { trackingNumber: trackingNumber ?? '' },
    parsers: { trackingNumber: optionalText },
    async send(tracking) {
      await write(isShipped ? SET_TRACKING : SHIP, { id, ...tracking });
      tell(isShipped ? 'Saved the tracking number.' : `Order #${restId} is shipped.`);
    },
  });
  return (
    <FormDialog
      title={isShipped ? 'Change the tracking number' : `Ship order #${restId}`}
      verb={isShipped ? 'Save' : 'Mark as shipped'}
      form={form}
    >
      <TextField
        label="Tracking number"
        hint="The customer will see it. Leave it empty if there is none."
        bind={form.field('trackingNumber')}
      />
    </FormDialog>
  );
}

function RefundDialog({ checkout: { id, restId, state, total, refunded, currency, paymentMethod } }: Props): ReactNode {
  const amount = useShop().money((Number(total) - Number(refunded)).toFixed(2), currency);
  const form = useForm({
    saved: { restock: state === 'PAID' },
    parsers: { restock: flag },
    send: ({ restock }) => write(REFUND, { id, restock }).then(() => tell(`Order #${restId} is refunded.`)),
  });
  return (
    <FormDialog title={`Refund order #${restId}`} verb={`Refund ${amount}`} tone="danger" form={form}>
      <p>
        {paymentMethod === 'CARD'
          ? "It goes back to the customer's card."
          : 'This only notes the refund. You must send the money back yourself.'}{' '}
        It cannot be undone.
      </p>
      <CheckField label="Put the copies back on sale" bind={form.field('restock')} />
    </FormDialog>
  );
}

function PaymentSteps({ checkout: { id, restId, total, currency } }: Props): ReactNode {
  const amount = useShop().money(total, currency);
  const step = (mutation: typeof CANCEL, done: string) => (): Promise<void> =>
    write(mutation, { id }).then(() => tell(`Order #${restId} is ${done}.`));
  return (
    <>
      <DialogButton label="Cancel the order">
        <Confirmation title={`Cancel order #${restId}?`} verb="Cancel it" action={step(CANCEL, 'cancelled')}>
          Its copies go back on sale. It cannot be undone.
        </Confirmation>
      </DialogButton>
      <DialogButton label="Mark as paid" icon={Banknote} tone="primary">
        <Confirmation
          title={`Has ${amount} arrived?`}
          verb="Yes, it is paid"
          tone="primary"
          action={step(MARK_PAID, 'paid')}
        >
          The order then counts as paid, and is ready to ship.
        </Confirmation>
      </DialogButton>
    </>
  );
}

function AfterRefund({ checkout: { id, orders, paymentError } }: Props): ReactNode {
  const restock = (): Promise<void> => write(RESTOCK, { id }).then(() => tell('They are back on sale.'));
  const retry = (): Promise<void> => write(REFUND, { id }).then(() => tell('The refund was tried again.'));
  return (
    <>
      {orders.some(({ status }) => status === 'PLACED') && (
        <ActionButton label="Put the copies back on sale" action={restock} />
      )}
      {paymentError && <ActionButton label="Try the refund again" tone="primary" action={retry} />}
    </>
  );
}

/** What can be done with an order as it stands. */
export function Steps({ checkout }: Props): ReactNode {
  const { restId, state } = checkout;
  if (state === 'PENDING') return <PaymentSteps checkout={checkout} />;
  if (state === 'REFUNDED') return <AfterRefund checkout={checkout} />;
  if (state !== 'PAID' && state !== 'SHIPPED') return null;
  return (
    <>
      <DialogButton label="Refund">
        <RefundDialog checkout={checkout} />
      </DialogButton>
      <ButtonLink label="Packing slip" icon={Printer} to={`/orders/${restId}/slip`} />
      {state === 'PAID' && (
        <DialogButton label="Ship" icon={Truck} tone="primary">
          <ShipDialog checkout={checkout} />
        </DialogButton>
      )}
    </>
  );
}
