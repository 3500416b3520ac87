import { AS_ADMIN, BUYERS } from '../data.ts';
import { ask, call, editor, type Mix, random, user } from './shop.ts';

const DAY_MS = 86_400_000;

const found = await ask('"restId"', '{ skus(last: 2) { nodes { restId } } }');
const SALES: number[] = JSON.parse(found).data.skus.nodes.map(({ restId }: { restId: string }) => Number(restId));

/** None is left pending, since a buyer may have only a few. */
async function checkOut(): Promise<void> {
  const headers = user(BUYERS);
  const body = JSON.stringify({ lines: SALES.map((id) => ({ sku_id: id })) });
  const { data } = JSON.parse(await call({ method: 'POST', path: '/checkouts', headers, body, expected: '"PENDING"' }));
  const path = `/checkouts/${data.id}`;
  if (random(2)) await call({ method: 'POST', path: `${path}/cancel`, headers, expected: '"CANCELLED"' });
  else await call({ method: 'POST', path: `${path}/pay`, headers: AS_ADMIN, expected: '"PAID"' });
}

export function report(): Promise<unknown> {
  const [from, to] = [-30, 1].map((days) => new Date(Date.now() + days * DAY_MS).toISOString().slice(0, 10));
  const fields = 'revenue days { date revenue } bestSellers { sku { title } units }';
  return ask('"revenue"', `{ salesReport(from: "${from}", to: "${to}") { ${fields} } }`, {}, AS_ADMIN);
}

export const SELLING: Mix = [
  [
    100,
    () =>
      call({ method: 'POST', path: `/seckillskus/${SALES[0]}/orders`, headers: user(BUYERS), expected: '"PLACED"' }),
  ],
  [20, checkOut],
  [
    50,
    () =>
      call({ method: 'PATCH', path: `/albums/${1 + random(500)}`, headers: editor, body: `{"price":${random(50)}}` }),
  ],
];
