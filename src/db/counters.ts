import type { Database, LookUp } from './database.ts';
import type { Client, NumberedTable, RowCounter } from './models.ts';

const counterValues: LookUp<string, number> = async (client, names) => {
  const counters = await client.counter.findMany({ where: { name: { in: names } } });
  return new Map(counters.map(({ name, value }) => [name, Number(value)]));
};

/** Sums row counts that triggers keep, since counting a table means reading all of it. */
export async function countRows(db: Database, ...counters: RowCounter[]): Promise<number> {
  const counts = await Promise.all(counters.map((name) => db.lookUp(counterValues, name)));
  return counts.reduce<number>((sum, count, index) => {
    if (count === undefined) throw new Error(`No migration has added the counter ${counters[index]}`);
    return sum + count;
  }, 0);
}

/** Numbers that no record of the table has, and that were never given out before. */
export async function nextRestIds(tx: Client, table: NumberedTable, count: number): Promise<string[]> {
  const restIds: string[] = [];
  while (restIds.length < count) {
    // One update for all, since PostgreSQL slows down with each update of one row in a transaction.
    const wanted = count - restIds.length;
    const { value } = await tx.counter.update({
      where: { name: `restId:${table}` },
      data: { value: { increment: wanted } },
    });
    for (let id = value - BigInt(wanted - 1); id <= value; id++) {
      const taken = isReservable(String(id))
        ? []
        : await tx.$queryRawUnsafe<unknown[]>(`SELECT 1 FROM "${table}" WHERE "restId" = '${id}'`);
      if (taken.length === 0) restIds.push(String(id));
    }
  }
  return restIds;
}

export async function nextRestId(tx: Client, table: NumberedTable): Promise<string> {
  const [restId = ''] = await nextRestIds(tx, table, 1);
  return restId;
}

/** Longer ids do not move the counter, so that new ones stay exact in JavaScript clients. */
export function isReservable(restId: string): boolean {
  return /^[1-9]\d{0,14}$/.test(restId);
}

/** Makes new ids continue after one that a client or an import chose. */
export async function reserveRestId(tx: Client, table: NumberedTable, restId: string): Promise<void> {
  if (!isReservable(restId)) return;
  const value = BigInt(restId);
  await tx.counter.updateMany({ where: { name: `restId:${table}`, value: { lt: value } }, data: { value } });
}

export async function setCounter(tx: Client, name: string, value: number): Promise<void> {
  await tx.counter.upsert({ where: { name }, create: { name, value }, update: { value } });
}
