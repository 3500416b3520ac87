import createClient from 'openapi-fetch';
import type { paths } from './api';

export async function main(baseUrl: string): Promise<[number?, string?, number?, string?]> {
  const client = createClient<paths, 'application/json'>({ baseUrl });
  const added = await client.POST('/albums', { body: { title: 'Kind of Blue', price: 24.99 } });
  // @ts-expect-error: an album has no year
  added.data?.year;
  const missing = await client.GET('/albums/{id}', { params: { path: { id: '404' } } });
  const skus = await client.GET('/api/v1/seckillskus', { params: { query: { page_size: 1 } } });
  const order = await client.POST('/api/v1/seckillskus/{id}/orders', {
    params: { path: { id: '1' }, header: { 'Idempotency-Key': 'first' } },
    body: { quantity: 2 },
  });
  return [added.data?.price, missing.error?.message, skus.data?.data.pager.total_rows, order.data?.data.status];
}
