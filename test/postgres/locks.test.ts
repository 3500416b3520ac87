import pg from 'pg';
import { expect, test } from 'vitest';
import { openShop } from '../support/shop.ts';

test('a write that loses a deadlock is retried', async () => {
  const shop = await openShop({ sample: true, writeWait: 30 });
  await shop.place.sql(
    `ALTER DATABASE ${new URL(shop.place.settings.databaseUrl).pathname.slice(1)} SET deadlock_timeout = '400ms'`,
  );
  const fresh = await openShop({ place: shop.place, writeWait: 30 });
  const rival = new pg.Client(shop.place.settings.databaseUrl);
  await rival.connect();
  await rival.query(`SET deadlock_timeout = '60s'; BEGIN; UPDATE "Album" SET "artist" = 'Rival' WHERE "id" = 1`);
  const write = fresh.http('PATCH', '/albums/1', { title: 'Retried' });
  await expect
    .poll(() =>
      shop.place.sql(`SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()`),
    )
    .toHaveLength(1);
  await rival.query(`UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'revision'; COMMIT`);
  await rival.end();
  expect((await write).json).toMatchObject({ title: 'Retried', artist: 'Rival' });
});

test('a statement past its time limit gives 503', async () => {
  const shop = await openShop({ dbStatementTimeout: 0.5 });
  const rival = new pg.Client(shop.place.settings.databaseUrl);
  await rival.connect();
  await rival.query('BEGIN; LOCK "Album"');
  expect(await shop.get('/albums').finally(() => rival.end())).toMatchObject({
    status: 503,
    text: expect.stringContaining('GIMLET_DB_STATEMENT_TIMEOUT'),
  });
});
