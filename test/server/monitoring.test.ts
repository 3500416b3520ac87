import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openSecuredShop, openWebhook, PASSWORD } from '../support/accounts.ts';
import { subscribe } from '../support/live.ts';
import { scratchFolder } from '../support/place.ts';
import { spawnShop } from '../support/program.ts';
import { openShop } from '../support/shop.ts';

test('the probes need no credential, and are not rate limited', async () => {
  const shop = await openShop({ access: 'secured', rateLimit: 1 });
  for (const path of ['/healthz', '/readyz', '/healthz', '/readyz']) expect((await shop.get(path)).status).toBe(200);
});

test('metrics are for administrators, and their labels hold nothing that a client chose', async () => {
  const { admin, editor, ...shop } = await openSecuredShop({ sample: true });
  expect([(await shop.get('/metrics')).status, (await editor.get('/metrics')).status]).toEqual([401, 403]);
  for (const path of ['/albums/chosen-1', '/albums/chosen-2', '/chosen-3', '/graphql?query=query+chosen{ping}'])
    await shop.get(path);
  const live = subscribe('ws', shop, 'subscription { skuStock(id: 1) { id } }');
  await live.next();

  const { text } = await admin.get('/metrics');
  expect(text).toContain('gimlet_requests_total{method="GET",route="/albums/:id",operation="query",status="404"} 2');
  expect(text).toContain('gimlet_request_duration_seconds_count{method="GET",route="/graphql",operation="query"} 1');
  expect(text).toMatch(/gimlet_write_queue_length 0\n.*gimlet_subscribers 1\n/s);
  expect(text).not.toContain('chosen');
  live.stop();
  await expect.poll(async () => (await admin.get('/metrics')).text).toContain('gimlet_subscribers 0');
});

test("one trace runs from the caller's through HTTP and GraphQL to Prisma, with errors and without secrets", async () => {
  const collector = await openWebhook();
  const shop = await spawnShop({ env: { OTEL_EXPORTER_OTLP_ENDPOINT: collector.url } });
  const traceId = '0123456789abcdef0123456789abcdef';
  await shop.http('POST', '/login', { username: 'a', password: PASSWORD });
  await shop.place.sql('ALTER TABLE "Album" RENAME COLUMN "price" TO "cost"');
  await shop.get('/albums', { traceparent: `00-${traceId}-0123456789abcdef-01` });
  await shop.stop();

  const spans = collector.received
    .flatMap(({ resourceSpans }) => resourceSpans[0].scopeSpans)
    .flatMap((scope) => scope.spans);
  const named = (name) => spans.find((span) => span.traceId === traceId && span.name === name);
  expect(named('GET /albums')).toMatchObject({ parentSpanId: '0123456789abcdef', status: { code: 2 } });
  expect(named('query albums')).toMatchObject({
    parentSpanId: named('GET /albums').spanId,
    events: [{ name: 'exception' }],
  });
  expect(
    spans.filter(({ parentSpanId }) => parentSpanId === named('query albums').spanId).map(({ name }) => name),
  ).toContain('prisma:client:operation');
  expect(JSON.stringify(spans)).not.toContain(PASSWORD);
});

test('GIMLET_LOG_FILE is rotated, and keeps five older files', async () => {
  const folder = scratchFolder();
  const shop = await spawnShop({ env: { GIMLET_LOG_FILE: join(folder, 'gimlet.log'), GIMLET_LOG_FILE_SIZE: '1024' } });
  for (let count = 1; count <= 60; count++) await shop.get(`/albums/${count}`);
  await shop.stop();
  expect(readdirSync(folder)).toEqual(['gimlet.log', ...[1, 2, 3, 4, 5].map((age) => `gimlet.log.${age}`)]);
  const lines = ['gimlet.log.1', 'gimlet.log']
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join('')
    .trim()
    .split('\n');
  expect(JSON.parse(lines.at(-1)).path).toBe('/albums/60');
});

test.for([
  [{}, ['/v1/traces']],
  [{ OTEL_SDK_DISABLED: 'false' }, ['/v1/traces']],
  [{ OTEL_SDK_DISABLED: 'TRUE' }, []],
  [{ OTEL_TRACES_EXPORTER: 'none' }, []],
  [{ OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: 'own' }, ['/own']],
  [{ OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: 'own', OTEL_EXPORTER_OTLP_ENDPOINT: '' }, ['/own']],
])('with %j, traces go to %j', async ([settings, paths]) => {
  const collector = await openWebhook();
  const env = { OTEL_EXPORTER_OTLP_ENDPOINT: collector.url, ...settings };
  env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT &&= `${collector.url}own`;
  const shop = await spawnShop({ env });
  await shop.get('/ping');
  await shop.stop();
  expect([...new Set(collector.paths)]).toEqual(paths);
});

test('a collector that answers 401 is logged, once', async () => {
  const collector = await openWebhook();
  collector.answer = (response) => response.writeHead(401).end();
  const shop = await spawnShop({ env: { OTEL_EXPORTER_OTLP_ENDPOINT: collector.url, OTEL_BSP_SCHEDULE_DELAY: '20' } });
  await expect.poll(() => shop.get('/ping').then(() => collector.paths.length)).toBeGreaterThan(2);
  await shop.stop();
  expect(shop.logs().filter(({ level }) => level === 'warn')).toMatchObject([
    { msg: expect.stringContaining('401 Unauthorized') },
  ]);
});

/** Long paths make long lines: 6 MB of them, which is more than the log holds back. */
const LINES = 400;
async function flood(shop) {
  shop.child.stdout.pause();
  for (let count = 0; count < LINES; count++) expect((await shop.get(`/${'a'.repeat(7500)}`)).status).toBe(404);
}

test('while nobody reads the log the server answers, and then says how many lines it dropped', async () => {
  const shop = await spawnShop();
  await flood(shop);
  shop.child.stdout.resume();
  await expect.poll(() => shop.output.stdout.slice(-300)).toContain('Dropped');
  const { dropped } = shop.logs().at(-1);
  expect([dropped > 0, dropped + shop.logs().filter(({ status }) => status === 404).length]).toEqual([true, LINES]);
});

test('a server whose log is unread, or closed, still stops when it is told to', async () => {
  for (const spoil of [flood, (shop) => shop.child.stdout.destroy()]) {
    const shop = await spawnShop();
    await spoil(shop);
    for (let count = 0; count < 3; count++) expect((await shop.get('/ping')).status).toBe(200);
    shop.child.kill();
    await expect.poll(() => shop.child.exitCode).toBe(0);
  }
});
