import type { Checkout } from '../../db/models.ts';
import type { Environment } from '../../graphql/environment.ts';
import { later, type Task } from '../../records/timers.ts';
import { letter, ownersOf } from '../mail/letters.ts';
import { formatMoney } from '../shop/currency.ts';
import type { Shop } from '../shop/profile.ts';
import { addressOf, labelOf } from './address.ts';
import { PAID_STATES } from './rules.ts';

/** Checking out costs nothing, so one buyer could otherwise fill a stranger's mailbox, and the owner's. */
const UNPAID_AN_HOUR = 10;

interface Described extends Checkout {
  buyer: { name: string; email: string | null } | null;
  orders: { quantity: number; unitPrice: bigint; sku: { title: string } }[];
}

type Words = (checkout: Described, shop: Shop, environment: Environment) => [subject: string, opening: string] | false;

/** So that a name or a title cannot pass for a line of the shop's own. */
const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');

function summaryOf(checkout: Described): string {
  const money = (cents: bigint): string => formatMoney(cents, checkout.currency);
  const address = addressOf(checkout);
  return [
    ...checkout.orders.map(
      ({ quantity, unitPrice, sku }) => `${quantity} × ${oneLine(sku.title)}: ${money(unitPrice * BigInt(quantity))}`,
    ),
    ...(address ? [`Shipping: ${money(checkout.shipping)}`] : []),
    `Total: ${money(checkout.total)}`,
    '',
    ...(address
      ? ['Address:', ...labelOf(address).map((line) => `  ${oneLine(line)}`)]
      : ['For collection at the shop.']),
  ].join('\n');
}

async function isOneTooMany(
  { db }: Environment,
  { id, buyerId, paidAt, refunded, createdAt }: Checkout,
): Promise<boolean> {
  const where = { buyerId, id: { lt: id }, paidAt: null, createdAt: { gt: later(createdAt, -60 * 60) } };
  return !paidAt && refunded === 0n && (await db.reader.checkout.count({ where })) >= UNPAID_AN_HOUR;
}

function notice(kind: string, reader: 'buyer' | 'owner', words: Words): Task {
  return letter(kind, async (environment, key, shop) => {
    const checkout = await environment.db.reader.checkout.findUniqueOrThrow({
      where: { id: Number(key) },
      include: {
        buyer: { select: { name: true, email: true } },
        orders: { orderBy: { id: 'asc' }, include: { sku: { select: { title: true } } } },
      },
    });
    const said = words(checkout, shop, environment);
    const email = checkout.buyer?.email;
    if (!said || (reader === 'buyer' && !email) || (await isOneTooMany(environment, checkout))) return undefined;
    const [subject, opening] = said;
    const to = reader === 'buyer' && email ? [email] : await ownersOf(environment);
    return { to, subject: `${shop.name}: ${subject}`, text: `${opening}\n\n${summaryOf(checkout)}\n\n${shop.name}\n` };
  });
}

function deadlineOf({ expiresAt }: Checkout, { services }: Environment): string {
  const { timeZone } = services.selling;
  return `${expiresAt.toLocaleString('en-GB', { dateStyle: 'long', timeStyle: 'short', timeZone })} (${timeZone})`;
}

export const placedNotice = notice('mailPlaced', 'buyer', (checkout, { paymentInstructions }, environment) => {
  const request = `Please pay by ${deadlineOf(checkout, environment)}, and quote the number ${checkout.id}.`;
  const opening = `Thank you for your order. ${request}\n\n${paymentInstructions}`.trimEnd();
  return checkout.state === 'PENDING' && [`we have your order ${checkout.id}`, opening];
});

export const paidNotice = notice(
  'mailPaid',
  'buyer',
  ({ id, state }) => PAID_STATES.includes(state) && [`your order ${id} is paid`, 'Thank you. We have your payment.'],
);

export const shippedNotice = notice('mailShipped', 'buyer', ({ id, address, trackingNumber }) => {
  if (!address) return [`your order ${id} is complete`, 'Your order has been handed over.'];
  const tracking = trackingNumber ? ` Its tracking number is ${oneLine(trackingNumber)}.` : '';
  return [`your order ${id} is on its way`, `Your parcel has left the shop.${tracking}`];
});

export const closedNotice = notice('mailClosed', 'buyer', ({ id, state }) => [
  `your order ${id} is cancelled`,
  `${state === 'EXPIRED' ? 'This order was not paid in time' : 'This order has been called off'}, so please do not pay for it. If you have, write to us.`,
]);

export const refundNotice = notice('mailRefund', 'buyer', ({ id, refunded, currency, paidAt }) => {
  const cause = paidAt ? '' : 'Your payment came after this order had closed. ';
  return [`a refund for your order ${id}`, `${cause}We have refunded ${formatMoney(refunded, currency)} in all.`];
});

export const ownerNotice = notice('mailNewOrder', 'owner', (checkout, _shop, environment) => {
  const { id, buyer, state } = checkout;
  const who = buyer ? oneLine(buyer.email ? `${buyer.name} (${buyer.email})` : buyer.name) : 'A deleted account';
  if (PAID_STATES.includes(state)) return [`new order ${id}, paid`, `${who} has ordered, and paid.`];
  const opening = `${who} has ordered. Mark it paid by ${deadlineOf(checkout, environment)}, or its stock goes back on sale.`;
  return state === 'PENDING' && [`new order ${id}, awaiting payment`, opening];
});

export const troubleNotice = notice(
  'mailPaymentError',
  'owner',
  ({ id, paymentError }) => paymentError !== null && [`the payment for order ${id} needs you`, paymentError],
);

export const notices = [
  closedNotice,
  troubleNotice,
  placedNotice,
  paidNotice,
  shippedNotice,
  refundNotice,
  ownerNotice,
];
