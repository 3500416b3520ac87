import { nextRestId } from '../../db/counters.ts';
import type { Client, Sku } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { argumentError, inputError, UserErrors } from '../../graphql/user-errors.ts';
import { logCreated, logDeleted, logUpdated } from '../../records/changes/log.ts';
import { validate, validateChanges } from '../../records/validation.ts';
import { createdNow, requireTarget, revisedNow, type Target } from '../../records/versions.ts';
import {
  foldedSku,
  newSaleKey,
  type SkuInput,
  skuChanges,
  skuRules,
  stockMoveFault,
  windowError,
  withSkuDefaults,
} from './rules.ts';

async function targetSku(tx: Client, target: Target): Promise<Sku> {
  return requireTarget(await tx.sku.findUnique({ where: { restId: target.restId } }), 'SKU', target);
}

function movedStock(sku: Sku, by: number): Pick<Sku, 'initialStock' | 'remainingStock'> {
  return { initialStock: sku.initialStock + by, remainingStock: sku.remainingStock + by };
}

export function createSku({ db, limits, now }: Store, input: SkuInput): Promise<Sku> {
  return db.write(async (tx) => {
    const values = validate(skuRules(limits), withSkuDefaults(input), [windowError(input)]);
    const own = { restId: await nextRestId(tx, 'Sku'), remainingStock: values.initialStock, saleKey: newSaleKey() };
    const sku = await tx.sku.create({ data: { ...values, ...foldedSku(values), ...own, ...createdNow(now()) } });
    return logCreated(tx, skuChanges, now(), sku);
  });
}

export function updateSku({ db, limits, now }: Store, target: Target, input: SkuInput): Promise<Sku> {
  return db.write(async (tx) => {
    const before = await targetSku(tx, target);
    const by = (input.initialStock ?? before.initialStock) - before.initialStock;
    const stockFault = before.initialStock + by >= 0 ? stockMoveFault(before, by) : undefined;
    const changes = validateChanges(skuRules(limits), input, [
      windowError({ ...before, ...input }),
      stockFault !== undefined && { ...inputError('initialStock', stockFault), remaining: before.remainingStock },
    ]);
    const data = {
      ...changes,
      ...foldedSku({ ...before, ...changes }),
      ...movedStock(before, by),
      ...revisedNow(now()),
    };
    return logUpdated(tx, skuChanges, now(), before, await tx.sku.update({ where: { id: before.id }, data }));
  });
}

export function adjustStock({ db, now }: Store, target: Target, by: number): Promise<Sku> {
  return db.write(async (tx) => {
    const before = await targetSku(tx, target);
    const fault = stockMoveFault(before, by);
    if (fault) throw new UserErrors({ ...argumentError('by', fault), remaining: before.remainingStock });
    const data = { ...movedStock(before, by), ...revisedNow(now()) };
    return logUpdated(tx, skuChanges, now(), before, await tx.sku.update({ where: { id: before.id }, data }));
  });
}

export function deleteSku({ db, now }: Store, target: Target): Promise<Sku> {
  return db.write(async (tx) => {
    const { id } = await targetSku(tx, target);
    if (await tx.order.findFirst({ where: { skuId: id } })) {
      throw new UserErrors({
        code: 'IN_USE',
        field: ['id'],
        message: 'This SKU has orders, so it cannot be deleted. End its sale instead',
      });
    }
    return logDeleted(tx, skuChanges, now(), await tx.sku.delete({ where: { id } }));
  });
}
