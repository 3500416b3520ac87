import type { Call } from './calls.ts';
import type { Row } from './models.ts';
import { allOf } from './where.ts';

/** A nearer page costs less than the second statement would. */
const DEEP = 2000;

/** Whether a call skips far into a list. */
export function isDeepPage({ method, args: [args] }: Call): boolean {
  return method === 'findMany' && Object(args).skip >= DEEP;
}

/** A database reaches a numbered page by walking every row before it. For the ids alone, it walks only an index. */
export async function findDeepPage(call: Call, perform: (call: Call) => Promise<unknown>): Promise<unknown> {
  const { where = {}, orderBy, skip, take, ...others } = Object(call.args[0]);
  const find = (args: object): Promise<Row[]> => perform({ ...call, args: [args] }) as Promise<Row[]>;
  const ids = (await find({ where, orderBy, skip, take, select: { id: true } })).map(({ id }) => id);
  const rows = ids.length > 0 ? await find({ ...others, where: allOf({ id: { in: ids } }, where), orderBy }) : [];
  // A row that has gone in between would cut the page short.
  return rows.length === ids.length ? rows : perform(call);
}
