import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { migrationNames, readMigrations } from '../../src/db/migrations.ts';
import { examine } from '../../src/server/doctor/examine.ts';
import { readSettings } from '../../src/server/settings.ts';
import { openSecuredShop } from '../support/accounts.ts';
import { openBucket } from '../support/bucket.ts';
import { freePort } from '../support/cluster.ts';
import { openMailbox } from '../support/mail.ts';
import { folderWith, newPlace, POSTGRES, PROVIDER, scratchFolder } from '../support/place.ts';
import { gimlet } from '../support/program.ts';
import { auditStock, buy } from '../support/sale.ts';
import { openShop, stoppedClock } from '../support/shop.ts';

/** What is not well, by topic. */
async function troublesOf(place, settings) {
  const troubles = {};
  for await (const [topic, findings] of examine(readSettings({ ...place.settings, ...settings }))) {
    const lines = findings.filter(({ verdict }) => verdict !== 'ok').map(({ verdict, text }) => `${verdict}: ${text}`);
    if (lines.length > 0) troubles[topic] = lines.join('\n');
  }
  return troubles;
}

test('a sound deployment has no finding, and is as it was afterwards', async () => {
  const [bucket, mailbox] = [await openBucket(), await openMailbox()];
  const place = bucket.beside(await newPlace());
  const shop = await openSecuredShop({ place, sample: true, backupTo: 'bucket' });
  for (const buyer of [shop.member, shop.editor]) await buy(buyer);
  const contents = async () => [
    bucket.keys('uploads'),
    bucket.keys('backups'),
    await place.sql('SELECT * FROM "Sku" ORDER BY "id"'),
  ];
  const before = await contents();
  const outside = { GIMLET_PUBLIC_URL: 'https://shop.example', GIMLET_TRUST_PROXY: 'on', GIMLET_BACKUP_TO: 'bucket' };
  const { status, stdout } = await gimlet(['doctor'], { place, env: { ...mailbox.env, ...outside } });
  expect([status, stdout.match(/(?<=^ok +)\w+|^\d.*/gm)], stdout).toEqual([
    0,
    ['Settings', 'Database', 'Access', 'Stock', 'Storage', 'Uploads', 'Backups', 'Mail', '0 problems, 0 warnings.'],
  ]);
  expect([await contents(), mailbox.tries, (await buy(shop.other)).order.restId]).toEqual([before, 0, '3']);
});

test('a store that is not there, or not migrated, is a problem that it leaves as it is', async () => {
  const place = await newPlace();
  const dataDir = join(scratchFolder(), 'mistyped');
  expect(await gimlet(['doctor', '--data-dir', dataDir], { place })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^PROBLEM +Database +.*(no database|no shop).*Check.*--data-dir/m),
  });
  expect(existsSync(dataDir)).toBe(false);
  await (await openShop({ place })).close();
  const last = migrationNames().at(-1);
  await place.sql(`UPDATE _prisma_migrations SET finished_at = NULL WHERE migration_name = '${last}'`);
  // Without its first migration a database holds no shop yet.
  const finding =
    readMigrations(PROVIDER).length > 1 ? new RegExp(`^problem: .*lacks ${last}.*gimlet migrate`) : /no shop/;
  for (let round = 0; round < 2; round++) expect((await troublesOf(place)).Database).toMatch(finding);
});

test('each way to be too open, or shut out, is named with its cure', async () => {
  const { place } = await openShop();
  const publicUrl = 'https://shop.example';
  for (const [settings, finding] of [
    [{}, /^warning: The server is open.*gimlet admin create/],
    [{ publicUrl }, /^problem: .*strangers.*gimlet admin create/],
    [{ access: 'open' }, /^problem: .*Unset it/],
    [{ environment: 'production', publicUrl }, /^problem: .*no administrator.*\nwarning: .*GIMLET_TRUST_PROXY=on/],
    [{ access: 'secured', publicUrl: 'http://shop.example' }, /warning: .*plain HTTP/],
  ])
    expect((await troublesOf(place, settings)).Access).toMatch(finding);
});

test('a lost trigger and the stock that it spoiled are found, and the cure mends both', async () => {
  const shop = await openShop({ sample: true });
  await shop.place.sql(`DROP TRIGGER "Order_insert_stock" ${POSTGRES ? 'ON "Order"' : ''}`);
  await buy(shop);
  expect((await troublesOf(shop.place)).Stock).toMatch(
    /^problem: .*their orders: 1\..*\nproblem: .*oversold.*gimlet restore/,
  );
  const [file, place] = [join(scratchFolder(), 'shop.backup'), await newPlace()];
  await gimlet(['backup', file], { place: shop.place });
  await gimlet(['restore', file], { place });
  expect([(await troublesOf(place)).Stock, await auditStock({ place })]).toEqual([undefined, ['1']]);
  expect((await troublesOf(shop.place)).Backups).toBeUndefined();
});

test('a missing upload, a store and a mail server that refuse, and late backups are each named', async () => {
  const backupTo = scratchFolder();
  const clock = stoppedClock(new Date(Date.now() - 3.5 * 86_400_000).toISOString());
  const { place } = await openShop({ sample: true, clock, backupTo });
  const folder = join(place.settings.dataDir, 'uploads');
  const [name] = readdirSync(folder);
  rmSync(join(folder, name));
  const mail = { mailFrom: 'a@example.com', smtpUrl: `smtp://a:hunter2@127.0.0.1:${await freePort()}` };
  const troubles = await troublesOf(place, { backupTo, ...mail });
  expect(troubles).toMatchObject({
    Uploads: expect.stringMatching(new RegExp(`^problem: .*${name}.*DELETE`)),
    Backups: expect.stringMatching(/^problem: The last whole backup is 3 days old. One is overdue/),
    Mail: expect.stringMatching(/^problem: .*ECONNREFUSED.*GIMLET_SMTP_URL/),
  });
  expect(JSON.stringify(troubles)).not.toContain('hunter2');
  expect(await troublesOf((await openBucket()).beside(place), { awsSecretAccessKey: 'a guess' })).toMatchObject({
    Storage: expect.stringMatching(/^problem: .*AWS_SECRET_ACCESS_KEY/),
    Backups: expect.stringMatching(/^warning: .*3 days old. Set GIMLET_BACKUP_TO/),
    Mail: expect.stringMatching(/^warning: .*Set GIMLET_SMTP_URL/),
  });
  const underAFile = join(folderWith({ file: '' }), 'file/backups');
  expect((await troublesOf(place, { backupTo: underAFile })).Backups).toMatch(/^problem: Cannot write to/);
});

test('the backup of an oversold store is refused in one line', async () => {
  const shop = await openShop();
  await shop.create('Sku', { initialStock: 1, perBuyerLimit: 2 });
  await shop.place.sql(`DROP TRIGGER "Order_insert_stock" ${POSTGRES ? 'ON "Order"' : ''}`);
  for (let round = 0; round < 2; round++) await buy(shop);
  const file = join(scratchFolder(), 'shop.backup');
  await gimlet(['backup', file], { place: shop.place });
  expect((await gimlet(['restore', file], { place: await newPlace() })).stderr).toMatch(
    /^The database refuses the Order rows.*Sku_stock_adds_up.*Nothing was changed.\n$/,
  );
});
