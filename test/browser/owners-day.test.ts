import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bearing, PASSWORD, signIn } from '../support/accounts.ts';
import { fillIn, link, openPage, press, shows } from '../support/browser.ts';
import {
  chooseFile,
  dialogOf,
  downloadBy,
  faultOf,
  fieldOf,
  heading,
  inDialog,
  MARKUP,
  openPages,
  otherTab,
  picture,
  visit,
} from '../support/owner.ts';
import { spawnShop } from '../support/program.ts';

const TITLE = `Late Set ${MARKUP}`;
const STOCK_LIST = 'Titel;Interpret;Preis\nBlau;Das Trio;12,50\nGrün;Das Duo;20,00\n';

const pricesOf = async (admin) =>
  (await admin.ask('{ albums { nodes { title price stock } } }')).nodes.map((album) => Object.values(album).join(' '));

async function firstVisit(page) {
  await link(page, 'Name the shop').click();
  await fillIn(page, { Name: `Corner ${MARKUP}` });
  await fieldOf(page, 'Currency').selectOption('EUR');
  await press(page, 'Save');
  await shows(page, 'Saved the settings.');
  await visit(page, 'Today');
  const account = { 'Your name': 'Owner', Email: 'owner@example.com', Password: PASSWORD, 'Password again': PASSWORD };
  await inDialog(page, 'Create the administrator', account, 'Create and sign in');
  await page.getByRole('button', { name: 'Owner Administrator' }).waitFor();
}

async function importStock(page) {
  await link(page, 'Import a file').click();
  await chooseFile(page, 'Drop a file here, or choose one', 'lager.csv', STOCK_LIST);
  await shows(page, 'Say what each holds under “Columns”');
  for (const [column, field] of Object.entries({ Titel: 'Title', Interpret: 'Artist', Preis: 'Price' }))
    await fieldOf(page, column).selectOption(field);
  await fillIn(page, { 'Stock for all': '3' });
  await page.getByRole('row', { name: 'New Blau Das Trio 12.50 3' }).waitFor();
  await press(page, 'Import 2 albums');
  await link(page, 'See the albums').click();
}

async function addAlbum(page) {
  await link(page, 'Add an album').click();
  await fillIn(page, { Title: TITLE, Artist: MARKUP, Price: 'thirty', 'Copies in stock': '5', Genres: 'Jazz' });
  await chooseFile(page, 'Add a cover', 'cover.png', await picture());
  await fieldOf(page, 'Replace the cover').waitFor();
  await press(page, 'Add the album');
  await expect.poll(() => faultOf(page, 'Price')).toBe('Price must be an amount such as 12.50 or 1250.');
  await fillIn(page, { Price: '30' });
  await press(page, 'Add the album');
  await heading(page, TITLE);
}

async function reprice(page) {
  await visit(page, 'Albums');
  for (const title of ['Blau', 'Grün']) await fieldOf(page, `Select ${title}`).check();
  await inDialog(page, 'Reprice', { Percent: '10' }, 'Reprice');
  await page.getByRole('row', { name: /Blau.*€13.75/ }).waitFor();
}

async function scheduleArticle(page) {
  await visit(page, 'Articles');
  await link(page, 'Write an article').click();
  await fillIn(page, { Title: 'New this week', Text: `A **fine** one. ${MARKUP}` });
  const preview = page.getByRole('region', { name: 'Preview' });
  await preview.getByRole('strong').getByText('fine').waitFor();
  expect(await preview.getByRole('img').count()).toBe(0);
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, 'Put a picture in the text')]);
  await chooser.setFiles({ name: 'sleeve.png', mimeType: 'image/png', buffer: await picture() });
  await expect.poll(() => preview.getByRole('img', { name: 'sleeve' }).evaluate((img) => img.naturalWidth)).toBe(300);
  await fillIn(page, { Categories: 'News', 'Albums that it is about': 'late set' });
  await page.getByRole('button', { name: /^Late Set/ }).click();
  await page.getByRole('radio', { name: 'Scheduled' }).check();
  await fillIn(page, { 'Time of publication': '2099-07-01T09:00' });
  await press(page, 'Schedule');
  await shows(page, 'It goes out 1 Jul 2099, 09:00');
}

async function startDrop(page) {
  await visit(page, 'Albums');
  await link(page, TITLE).click();
  await link(page, 'Start a sale').click();
  await fillIn(page, { Copies: '4' });
  await press(page, 'Start the sale now');
  await expect.poll(() => faultOf(page, 'Sale price')).toBe('Sale price must be filled in.');
  await fillIn(page, { 'Sale price': '19,90' });
  await press(page, 'Start the sale now');
  await shows(page, 'of 4 left · 0 sold');
}

async function buyDrop(shop) {
  const { page } = await openPage([shop.url]);
  await page.goto(`${shop.url}/shop/`);
  await press(page, 'Buy now');
  await link(page, 'Create an account').click();
  await fillIn(page, { Name: MARKUP, Email: 'buyer@example.com', Password: PASSWORD });
  await press(page, 'Create account');
  await press(page, 'Buy now');
  await link(page, 'Basket 1').click();
  await fillIn(page, { 'Street and number': `${MARKUP} 1`, Town: 'Köln' });
  await page.getByLabel('Country').selectOption('Germany');
  await press(page, 'Place the order');
  await shows(page, 'Quote the number 1');
}

async function ship(page) {
  await link(page, `#1 · ${MARKUP}`).click();
  await inDialog(page, 'Mark as paid', {}, 'Yes, it is paid');
  await link(page, 'Packing slip').click();
  const slip = page.getByRole('article');
  await page.emulateMedia({ media: 'print' });
  for (const text of [`Corner ${MARKUP}`, `${MARKUP} 1`, TITLE]) expect(await slip.innerText()).toContain(text);
  expect([await slip.locator('img, b').count(), await page.getByRole('link').count()]).toEqual([0, 0]);
  await page.emulateMedia({ media: null });
  await link(page, 'Order #1').click();
  await inDialog(page, 'Ship', { 'Tracking number': 'RR123' }, 'Mark as shipped');
}

async function deleteAndUndo(page, admin) {
  await visit(page, 'Albums');
  for (const title of ['Blau', 'Grün']) await fieldOf(page, `Select ${title}`).check();
  await press(page, 'Delete');
  await shows(page, 'Deleted 2 albums.');
  expect(await pricesOf(admin)).toHaveLength(1);
  await press(page, 'Undo');
  await link(page, 'Blau').waitFor();

  await visit(page, 'History');
  await press(page.getByRole('listitem').filter({ hasText: /Owner changed the album Grün.*€20.00 → €22.00/ }), 'Undo…');
  await press(dialogOf(page), 'Undo them all');
  await shows(page, '“Grün” is as it was before.');
}

test("an owner's day, from the first visit to the last undo", { timeout: 240_000 }, async () => {
  const shop = await spawnShop({ args: ['--storefront'], env: { GIMLET_TIME_ZONE: 'Europe/Berlin' } });
  const { page, faults } = await openPages(shop.url, { timezoneId: 'America/Los_Angeles' });
  await firstVisit(page);
  const admin = bearing(shop, (await signIn(shop, 'owner@example.com')).session);

  await importStock(page);
  await addAlbum(page);
  await reprice(page);
  expect(await pricesOf(admin)).toEqual(['Blau 13.75 3', 'Grün 22.00 3', `${TITLE} 30.00 5`]);
  expect((await shop.get((await admin.ask('{ album(id: 3) { cover } }')).cover)).status).toBe(200);

  await scheduleArticle(page);
  expect(await admin.ask('{ article(id: 1) { state publishAt categories { name } albums { title } } }')).toEqual({
    state: 'DRAFT',
    publishAt: '2099-07-01T07:00:00.000Z',
    categories: [{ name: 'News' }],
    albums: [{ title: TITLE }],
  });

  await startDrop(page);
  const today = await otherTab(page);
  await visit(today, 'Today');
  await shows(today, 'No orders yet');
  await buyDrop(shop);
  await shows(page, 'of 4 left · 1 sold');
  await ship(today);
  expect(await admin.ask('{ checkout(id: 1) { state total trackingNumber } }')).toEqual({
    state: 'SHIPPED',
    total: '19.90',
    trackingNumber: 'RR123',
  });
  await visit(today, 'Today');
  await shows(today, '€19.90 from 1 paid order');

  await visit(page, 'Orders');
  expect(readFileSync(await downloadBy(page, 'Export'), 'utf8')).toMatch(/SHIPPED.*RR123|RR123.*SHIPPED/);

  await deleteAndUndo(page, admin);
  expect(await pricesOf(admin)).toEqual(['Blau 13.75 3', 'Grün 20.00 3', `${TITLE} 30.00 5`]);
  expect(faults).toEqual([]);
});
