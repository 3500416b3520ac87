import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { certificatesIn } from '../support/certificates.ts';
import { connectMariaDb, onMariaDb } from '../support/mariadb.ts';
import { CAN_START_SERVER, MARIADB, newPlace, placeOnOwnServer, scratchFolder } from '../support/place.ts';
import { gimlet } from '../support/program.ts';
import { through } from '../support/relay.ts';
import { buy } from '../support/sale.ts';
import { openShop, openTestStore } from '../support/shop.ts';
import { expectFilled, fillStore } from '../support/store.ts';

const onOwnServer = test.skipIf(!CAN_START_SERVER);

async function userWith(rights, place, server = MARIADB) {
  const user = `user_${randomUUID().slice(0, 8)}`;
  await onMariaDb(server, `GRANT ${rights} ON ${place.name}.* TO ${user}@'127.0.0.1' IDENTIFIED BY '${user}'`);
  onTestFinished(() => onMariaDb(server, `DROP USER ${user}@'127.0.0.1'`));
  return through(place, Object.assign(new URL(place.settings.databaseUrl), { username: user, password: user }).href);
}

/** Nothing if it opened. */
const complaintAt = (place, url) =>
  openTestStore({ place: through(place, url) }).then(
    () => '',
    ({ message }) => message,
  );

test('the owner migrates, and a user who may only read and write rows serves', async () => {
  const owners = await newPlace();
  const place = await userWith('SELECT, INSERT, UPDATE, DELETE', owners);
  await expect(openShop({ place })).rejects.toThrow('Run "gimlet migrate" as a user with all rights');
  await openTestStore({ place: await userWith('ALL', owners) });
  const shop = await openShop({ place });
  await shop.create('Sku', { initialStock: 1 });
  expect([(await buy(shop)).order.status, await shop.ask('{ sku(id: 1) { remainingStock } }')]).toEqual([
    'PLACED',
    { remainingStock: 0 },
  ]);
});

test('a copy without its triggers is not served, and one whose triggers have lost their user is named by the doctor', async () => {
  const roots = await newPlace();
  const [owners, place] = [await userWith('ALL', roots), await userWith('SELECT, INSERT, UPDATE, DELETE', roots)];
  await (await openShop({ place: owners, sample: true })).close();
  await roots.sql(
    `REVOKE TRIGGER ON ${roots.name}.* FROM ${new URL(owners.settings.databaseUrl).username}@'127.0.0.1'`,
  );
  expect((await gimlet(['doctor'], { place })).stdout).toMatch(
    /^PROBLEM +Stock +The triggers run as a user who.*gimlet restore/m,
  );
  await roots.sql('DROP TRIGGER "Order_insert_stock"');
  await expect(openShop({ place })).rejects.toThrow('lost its trigger Order_insert_stock');
});

test('a URL that cannot work is told what to change, without its password', async () => {
  const place = await newPlace();
  const { host } = new URL(MARIADB);
  const url = (await userWith('ALL', place)).settings.databaseUrl;
  for (const [address, complaint] of [
    [url.replace('mysql:', 'mariadb:'), /^$/],
    [`${url}?charset=utf8&parseTime=True&loc=Local&ssl-mode=PREFERRED`, /^$/],
    [`${url}?ssl-mode=REQUIRED`, /Turn TLS on/],
    [`${url}?tls=true`, /cannot have the parameter tls/],
    [`${url}_other`, /Access denied.*GRANT ALL/],
    [`${place.settings.databaseUrl}_other`, /Unknown database.*CREATE DATABASE/],
    [url.replace(/:user_\w+@/, ':hunter2@'), /Access denied.*Check the user and the password/],
    [`mysql://shop:hunter2@tcp(${host})/shop`, /without tcp/],
    [`mysql://shop:hunter2@${host}`, /must name a user and a database/],
    [`mysql://shop:hunter2/@${host}/shop`, /write \/ as %2F/],
  ]) {
    const message = await complaintAt(place, address);
    expect(message, address).toMatch(complaint);
    expect(message).not.toContain('hunter2');
  }
});

test('a write that loses a deadlock is retried', async () => {
  const shop = await openShop({ sample: true, writeWait: 30 });
  const rival = await connectMariaDb(shop.place.settings.databaseUrl);
  onTestFinished(() => rival.end());
  // The transaction that has changed fewer rows loses.
  await rival.query(`BEGIN; UPDATE "Album" SET "artist" = 'Rival';
    INSERT INTO "Category" ("name", "key") SELECT seq, seq FROM seq_1_to_100`);
  const deadlocks = async () => Number((await shop.place.sql(`SHOW GLOBAL STATUS LIKE 'Innodb_deadlocks'`))[0].Value);
  const before = await deadlocks();
  const write = shop.http('PATCH', '/albums/1', { title: 'Retried' });
  const waiting = `SELECT 1 FROM information_schema.processlist WHERE db = database() AND info LIKE 'UPDATE %Album%'`;
  await expect.poll(() => shop.place.sql(waiting)).toHaveLength(1);
  await rival.query(`UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'revision'; COMMIT`);
  expect((await write).json).toMatchObject({ title: 'Retried', artist: 'Rival' });
  expect(await deadlocks()).toBeGreaterThan(before);
});

test('a statement past its time limit gives 503', async () => {
  const shop = await openShop({ dbStatementTimeout: 0.5 });
  const rival = await connectMariaDb(shop.place.settings.databaseUrl);
  await rival.query('LOCK TABLES "Album" WRITE');
  expect(await shop.get('/albums').finally(() => rival.end())).toMatchObject({
    status: 503,
    text: expect.stringContaining('GIMLET_DB_STATEMENT_TIMEOUT'),
  });
});

onOwnServer(
  'a server with lower-case names and a binary log keeps a shop, and each setting that harms one is named',
  async () => {
    const options = ['--lower-case-table-names=1', '--log-bin', '--sql-mode=ORACLE', '--max-allowed-packet=1M'];
    const { server, place: roots } = await placeOnOwnServer({ options });
    const set = (setting) => onMariaDb(server.url, `SET GLOBAL ${setting}`);
    const place = await userWith('ALL', roots, server.url);
    await place.sql('CREATE TABLE album (id INT)');
    await expect(openShop({ place })).rejects.toThrow('names that Gimlet needs: album.');
    await place.sql('DROP TABLE album');
    await set(`binlog_format = 'STATEMENT'`);
    await expect(openShop({ place })).rejects.toThrow('binlog_format is STATEMENT');
    await set(`binlog_format = 'ROW', GLOBAL innodb_flush_log_at_trx_commit = 2`);
    await expect(openShop({ place })).rejects.toThrow('Set log_bin_trust_function_creators = 1');
    await set('log_bin_trust_function_creators = 1');
    await fillStore(place);
    expect((await gimlet(['migrate'], { place })).stderr).toMatch(
      /innodb_flush_log_at_trx_commit.*\n.*max_allowed_packet/,
    );

    const [file, copy] = [join(scratchFolder(), 'shop.backup'), await newPlace()];
    await gimlet(['backup', file], { place });
    await gimlet(['restore', file], { place: copy });
    for (const each of [place, copy]) await expectFilled(each);

    const shop = await openShop({
      place: through(place, `mysql://root@localhost/${roots.name}?socket=${server.socket}`),
    });
    expect(await shop.http('POST', '/articles', { title: 'Long', content: '唱'.repeat(400_000) })).toMatchObject({
      status: 503,
      text: expect.stringContaining('max_allowed_packet'),
    });
    await shop.create('Article');
  },
);

onOwnServer('a read-only server is not ready and takes no write, until it turns back', async () => {
  const { server, place: roots } = await placeOnOwnServer();
  const place = await userWith('ALL', roots, server.url);
  const shop = await openShop({ place });
  const statuses = async () => [
    (await shop.http('POST', '/albums', { title: 'a' })).status,
    (await shop.get('/readyz')).status,
  ];
  expect(await statuses()).toEqual([201, 200]);
  await onMariaDb(server.url, 'SET GLOBAL read_only = 1');
  for (let round = 0; round < 2; round++) expect(await statuses()).toEqual([503, 503]);
  await expect(openShop({ place })).rejects.toThrow('read-only. Point DATABASE_URL at the primary');
  await onMariaDb(server.url, 'SET GLOBAL read_only = 0');
  expect(await statuses()).toEqual([201, 200]);
  expect((await shop.get('/albums')).json).toHaveLength(2);
});

onOwnServer("TLS with a provider's own CA, and odd passwords, work", async () => {
  const { ca, otherCa, certificate, key } = certificatesIn(scratchFolder());
  const { server, place } = await placeOnOwnServer({
    files: { 'server.crt': readFileSync(certificate), 'server.key': readFileSync(key) },
    options: ['--ssl-cert=server.crt', '--ssl-key=server.key'],
  });
  await onMariaDb(server.url, `GRANT ALL ON *.* TO shop@'127.0.0.1' IDENTIFIED BY 'p#ss?w@rd' REQUIRE SSL`);
  const url = (query, host = '127.0.0.1') =>
    `mysql://shop:p#ss?w@rd@${host}:${new URL(server.url).port}/${place.name}?${query}`;
  for (const [address, complaint] of [
    [url(''), /^$/],
    [url('sslmode=require'), /^$/],
    [url(`ssl-mode=VERIFY_CA&sslrootcert=${ca}`), /^$/],
    [url(`sslmode=verify-full&sslrootcert=${ca}`, 'localhost'), /^$/],
    [url(`sslmode=verify-full&sslrootcert=${ca}`), /certificate's host name/],
    [url(`sslmode=require&sslrootcert=${otherCa}`), /your provider's CA/],
    [url('sslmode=verify-full', 'localhost'), /Add sslrootcert=FILE/],
    [url('sslmode=disable'), /Access denied/],
  ])
    expect(await complaintAt(place, address), address).toMatch(complaint);

  const { db } = await openTestStore({ place: through(place, url('sslmode=require')), dbStallTimeout: 1 });
  expect(await db.reader.$queryRawUnsafe('SELECT sleep(2) AS slept')).toHaveLength(1);
});
