import { setTimeout as sleep } from 'node:timers/promises';
import type { Sku as SkuRow } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import type { Context } from '../../graphql/context.ts';
import { badInput } from '../../graphql/errors.ts';
import { follow } from '../../records/changes/follow.ts';
import { IDLE_WAKE_MS } from '../../records/changes/waker.ts';
import { idArg } from '../../records/fields.ts';
import { Sku } from './queries.ts';
import { nextStatusChange, saleStatus } from './status.ts';

const MIN_GAP_MS = 100;

async function* followStock(context: Context, restId: string): AsyncGenerator<SkuRow> {
  let sent: string | undefined;
  const states = follow(context, async () => {
    // A context of its own, or the meter would count every read of the stream.
    const reading = context.renewed();
    const sku = await Sku.load(reading, restId).finally(() => reading.finish());
    if (!sku) throw badInput('There is no such SKU.');
    const now = context.now();
    const wait = (nextStatusChange(sku, now)?.getTime() ?? Number.POSITIVE_INFINITY) - now.getTime();
    if (wait <= IDLE_WAKE_MS) setTimeout(context.services.waker.wake, wait).unref();

    const state = `${sku.version} ${sku.remainingStock} ${saleStatus(sku, now)}`;
    const events = state === sent ? [] : [sku];
    sent = state;
    return { events };
  });
  for await (const sku of states) {
    yield sku;
    await sleep(MIN_GAP_MS);
  }
}

builder.subscriptionField('skuStock', (t) =>
  t.field({
    description:
      "A SKU's state at once, then its latest state after changes, at most ten times a second. It also fires when the sale starts and ends.",
    access: 'VISITOR',
    type: Sku.ref,
    args: idArg,
    subscribe: (_, { id }, context) => followStock(context, Sku.restIdIn(id)),
    resolve: (sku) => sku,
  }),
);
