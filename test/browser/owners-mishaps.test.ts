import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkOut } from '../support/basket.ts';
import { fillIn, link, press, shows } from '../support/browser.ts';
import { openBucket, refusal } from '../support/bucket.ts';
import { chooseFile, dialogOf, fieldOf, heading, holdBack, inDialog, openPages, visit } from '../support/owner.ts';
import { folderWith, sqlitePlace } from '../support/place.ts';
import { spawnShop } from '../support/program.ts';
import { openShop, stoppedClock } from '../support/shop.ts';
import { openCardShop, sessionOf } from '../support/stripe.ts';

test('a dialog stays until its slow save is answered, and a repricing can be undone', async () => {
  const shop = await openShop({ sample: true });
  const { page } = await openPages(shop.url, { at: '/albums' });
  const release = await holdBack(page, 'Reprice');
  await fieldOf(page, 'Select Jeru').check();
  await press(page, 'Reprice');
  await fillIn(page, { Percent: '100' });
  await page.keyboard.press('Enter');
  await dialogOf(page).getByRole('button', { name: 'Go back', disabled: true }).waitFor();
  for (const key of ['Enter', 'Escape']) await page.keyboard.press(key);
  expect(await dialogOf(page).count()).toBe(1);
  release();
  await page.getByRole('row', { name: /Jeru.*35.98/ }).waitFor();
  await press(page, 'Undo');
  await page.getByRole('row', { name: /Jeru.*17.99/ }).waitFor();
});

test('a slow save does not pull the owner from the screen that they have gone on to', async () => {
  const shop = await openShop();
  const { page } = await openPages(shop.url, { at: '/albums/new' });
  const release = await holdBack(page, 'CreateAlbum');
  await fillIn(page, { Title: 'Slow', Price: '1', Genres: 'Soul' });
  await press(page, 'Add the album');
  await visit(page, 'Todos');
  release();
  await shows(page, 'Added “Slow”.');
  expect(page.url()).toMatch(/#\/todos$/);
  expect(await shop.ask('{ album(id: 1) { genres { name } } }')).toEqual({ genres: [{ name: 'Soul' }] });
});

test("a sale ends at once by the shop's clock, and one with orders is not deleted", async () => {
  const shop = await openShop({ sample: true });
  await shop.http('POST', '/seckillskus/1/orders');
  const { page } = await openPages(shop.url, { at: '/sales/1' });
  await page.clock.setSystemTime(Date.now() + 300_000);
  await page.reload();
  await press(page, 'Delete');
  await shows(page, 'This sale has orders, so it cannot be deleted. End it instead.');
  await press(page, 'End it now');
  await shows(page, 'The sale has ended.');
  expect(await shop.ask('{ sku(id: 1) { status } }')).toEqual({ status: 'ENDED' });
});

test('the history offers no undo of copies, and a file in use leads to its album', async () => {
  const shop = await openShop({ sample: true });
  await shop.update('Sku', '1', { initialStock: 1000 });
  const { page } = await openPages(shop.url, { at: '/history' });
  await shows(page, 'Copies: 100 → 1000');
  expect(await page.getByRole('button', { name: 'Undo' }).count()).toBe(0);

  await visit(page, 'Files');
  await press(page, /^Delete /);
  await press(dialogOf(page), 'Delete');
  await link(page, 'Open that album').click();
  await page.getByRole('button', { name: 'Remove the cover' }).waitFor();
});

test('a file that is put right keeps its columns, and is not offered again once it is imported', {
  timeout: 120_000,
}, async () => {
  const shop = await openShop();
  const file = join(folderWith({ 'list.csv': 'title,artist,Preis\nA,B,cheap\n' }), 'list.csv');
  const { page } = await openPages(shop.url, { at: '/import' });
  await fieldOf(page, 'Drop a file here, or choose one').setInputFiles(file);
  await fieldOf(page, 'Preis').selectOption('Price');
  await shows(page, /Line 2.*cheap/);

  writeFileSync(file, 'title,artist,Preis\nA,B,5\n');
  await fieldOf(page, 'artist').selectOption('Artist');
  await shows(page, 'The file has changed since you chose it.');
  await fieldOf(page, 'list.csv').setInputFiles(file);
  await shows(page, 'These albums have no stock');
  await press(page, 'Import 1 album');
  await shows(page, 'The import is done');
  await fieldOf(page, 'Drop a file here, or choose one').waitFor();
  expect(await page.getByRole('button', { name: /^Import/ }).count()).toBe(0);
  expect((await shop.get('/albums')).json).toMatchObject([{ title: 'A', price: 5 }]);
});

test('a refund that the card service refuses shows on Today, and can be tried again', async () => {
  const { stripe, member, ...shop } = await openCardShop();
  stripe.pay(sessionOf(await checkOut(member)));
  await stripe.deliver(shop);
  stripe.fault = () => 'revoked';
  const { page } = await openPages(shop.url, { at: '/orders/1', as: 'admin' });
  await inDialog(page, 'Refund', {}, /^Refund /);
  await visit(page, 'Today');
  await link(page, 'Card trouble 1').click();
  await link(page, '#1').click();
  stripe.fault = () => {};
  await press(page, 'Try the refund again');
  await expect.poll(() => stripe.refunds.length).toBe(1);
  await page.getByRole('alert').waitFor({ state: 'detached' });
});

test('genres count without Enter, never run together, and are split at commas', async () => {
  const shop = await openShop();
  await shop.create('Album');
  const { page } = await openPages(shop.url, { at: '/albums/1' });
  const genres = async () =>
    (await shop.ask('{ album(id: 1) { genres { name } } }')).genres.map(({ name }) => name).sort();
  await fieldOf(page, 'Genres').pressSequentially('Disco');
  await press(page, 'Save');
  await page.getByRole('button', { name: 'Remove Disco' }).waitFor();
  await page.getByRole('button', { name: 'Save' }).waitFor({ state: 'detached' });
  await fieldOf(page, 'Genres').pressSequentially('Soul,,disco, Hard bop\n');
  await fillIn(page, { Genres: 'Ska, Dub' });
  await press(page, 'Remove Soul');
  await press(page, 'Save');
  await expect.poll(genres).toEqual(['Disco', 'Dub', 'Hard bop', 'Ska']);
});

test('a new search starts a new selection, so nothing out of sight is deleted', async () => {
  const shop = await openShop({ sample: true });
  const { page } = await openPages(shop.url, { at: '/albums' });
  await fieldOf(page, 'Select Blue Train').check();
  await fillIn(page, { 'Search titles and artists': 'jeru' });
  await page.getByText('1 album', { exact: true }).waitFor();
  await fieldOf(page, 'Select Jeru').check();
  await press(page, 'Delete');
  await shows(page, 'Deleted 1 album.');
  expect((await shop.get('/albums/1')).status).toBe(200);
});

test("a file of sales may have the sale form's labels as its headings", async () => {
  const shop = await openShop();
  const { page } = await openPages(shop.url, { at: '/import?show=skus' });
  await chooseFile(
    page,
    'Drop a file here, or choose one',
    'sales.csv',
    'Title,Sale price,Usual price,Copies\nA,5,9,3\n',
  );
  await press(page, 'Import 1 sale');
  await shows(page, 'The import is done');
  expect(await shop.ask('{ sku(id: 1) { listPrice initialStock } }')).toEqual({ listPrice: '9.00', initialStock: 3 });
});

test('todos that were typed without a connection can be added again', async () => {
  const shop = await openShop();
  const { page } = await openPages(shop.url, { at: '/todos' });
  await heading(page, 'Todos');
  await page.route('**/graphql', (route) => route.abort());
  await fieldOf(page, 'New todo').pressSequentially('One\nTwo\n');
  await shows(page, /Not added:\s+(One\s+Two|Two\s+One)/);
  await page.unrouteAll();
  await press(page, 'Add again');
  for (const title of ['One', 'Two']) await fieldOf(page, title).waitFor();
});

test('an import that is cut off while it saves is not offered again', async () => {
  const shop = await spawnShop({ env: { GIMLET_WRITE_WAIT: '60' } });
  const { page } = await openPages(shop.url, { at: '/import' });
  await chooseFile(page, 'Drop a file here, or choose one', 'list.csv', 'title,artist,price\nA,B,5\n');
  await shows(page, 'Nothing is saved yet.');
  const unlock = await shop.place.lock();
  await press(page, 'Import 1 album');
  await shows(page, 'Saving: 0 of 1 row');
  process.kill(Number.parseInt(execFileSync('pgrep', ['-P', String(shop.pid)], { encoding: 'utf8' }), 10), 'SIGKILL');
  await unlock();
  await shows(page, 'it may or may not have been saved');
  expect(await page.getByRole('button', { name: /^Import/ }).count()).toBe(0);
});

test('the owner sees the last backup, and is told on the first screen when they fail', async () => {
  const [bucket, clock] = [await openBucket(), stoppedClock()];
  const shop = await openShop({ place: bucket.beside(sqlitePlace()), clock, backupTo: 'bucket', timerPoll: 0.01 });
  const { page, faults } = await openPages(shop.url, { at: '/settings/backup' });
  await shows(page, 'Last good backup: 1 Jan 2030, 00:00.');
  await shows(page, 'one every day, checks it, and keeps the last 7');
  bucket.fault = refusal(403, 'AccessDenied');
  clock.advance(2 * 86_400);
  await visit(page, 'Today');
  await link(page, 'See the last good one').click();
  await shows(page, 'Backups are failing. Last good backup: 1 Jan 2030');
  expect(faults).toEqual([]);
});
