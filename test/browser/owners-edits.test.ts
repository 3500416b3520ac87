import { expect, test } from 'vitest';
import { openLastingShop } from '../support/accounts.ts';
import { fillIn, link, press, shows } from '../support/browser.ts';
import { times } from '../support/client.ts';
import {
  chooseFile,
  dialogOf,
  faultOf,
  fieldOf,
  heading,
  openPages,
  otherTab,
  signInAs,
  silence,
  visit,
} from '../support/owner.ts';
import { openShop, stoppedClock } from '../support/shop.ts';

test.for(['Keep mine', 'Use theirs'])("a clash with someone else's edit loses nobody's work: %s", async (choice) => {
  const shop = await openShop({ sample: true });
  const { page } = await openPages(shop.url, { at: '/albums/2' });
  await silence(page);
  await page.reload();
  await fillIn(page, { Title: 'Mine', Description: 'My notes' });
  await shop.update('Album', '2', { title: 'Theirs', price: 5 });
  await press(page, 'Save');
  await shows(page, 'someone else changed this to:Theirs');
  expect(await shop.ask('{ album(id: 2) { title } }')).toEqual({ title: 'Theirs' });

  await press(page, choice);
  await press(page, 'Save');
  await shows(page, 'Saved “');
  expect(await shop.ask('{ album(id: 2) { title price description } }')).toEqual({
    title: choice === 'Keep mine' ? 'Mine' : 'Theirs',
    price: '5.00',
    description: 'My notes',
  });
});

test('unsaved text outlasts a reload and an expired session, and is kept from the next user', async () => {
  const clock = stoppedClock();
  const shop = await openLastingShop({ clock });
  const { page } = await openPages(shop.url, { at: '/articles/new', as: 'editor' });
  await fillIn(page, { Title: 'Half done', Text: 'An hour of work' });
  await page.reload();
  expect(await fieldOf(page, 'Text').inputValue()).toBe('An hour of work');

  clock.advance(400 * 24 * 3600);
  await page.reload();
  await signInAs(page, 'admin');
  expect(await fieldOf(page, 'Text').inputValue()).toBe('');
  clock.advance(400 * 24 * 3600);
  await fillIn(page, { Text: 'Typed as the session ends' });
  await signInAs(page, 'editor');
  await press(page, 'Save the draft');
  await heading(page, 'Half done');
  expect(await shop.admin.ask('{ article(id: 1) { content } }')).toEqual({ content: 'An hour of work' });
  await page.goto(`${shop.url}/admin/#/articles/new`);
  await heading(page, 'New article');
  await expect.poll(() => fieldOf(page, 'Text').inputValue()).toBe('');
});

test('each tab has its own draft, and that of a closed one is offered', async () => {
  const shop = await openShop();
  const { page } = await openPages(shop.url, { at: '/articles/new' });
  await fillIn(page, { Title: 'First' });
  const other = await otherTab(page);
  await shows(other, 'You have unsaved changes to this');
  await fillIn(other, { Title: 'Second' });
  expect(await fieldOf(page, 'Title').inputValue()).toBe('First');
  await page.close();
  await press(other, 'Save the draft');
  await heading(other, 'Second');
  await other.goto(`${shop.url}/admin/#/articles/new`);
  await press(other, 'Go on with them here');
  await press(other, 'Save the draft');
  await heading(other, 'First');
});

test('an edit that someone else has made too does not come back when they change it again', async () => {
  const shop = await openShop({ sample: true });
  const { page } = await openPages(shop.url, { at: '/albums/2' });
  await fillIn(page, { Title: 'Both' });
  for (const title of ['Both', 'Later']) {
    await shop.update('Album', '2', { title });
    await heading(page, title);
  }
  expect(await fieldOf(page, 'Title').inputValue()).toBe('Later');
});

test('an article that goes out while its time is being changed can still be saved', async () => {
  const shop = await openShop();
  await shop.create('Article', { state: 'DRAFT', publishAt: '2099-01-01T00:00:00Z' });
  const { page } = await openPages(shop.url, { at: '/articles/1' });
  await fillIn(page, { 'Time of publication': '2099-02-01T00:00', Text: 'Better' });
  await shop.update('Article', '1', { state: 'PUBLISHED', publishAt: null });
  await press(page, 'Use theirs');
  await press(page, 'Save');
  await expect
    .poll(() => shop.ask('{ article(id: 1) { state content } }'))
    .toEqual({ state: 'PUBLISHED', content: 'Better' });
});

test("the server's refusals stand beside their fields", async () => {
  const shop = await openShop({ sample: true });
  const { page } = await openPages(shop.url, { at: '/sales/new?album=2' });
  await fillIn(page, { 'Sale price': '5', Copies: '3', Start: '2099-01-02T10:00', End: '2099-01-01T10:00' });
  await press(page, 'Schedule the sale');
  await expect.poll(() => faultOf(page, 'End')).toBe('End must be after the start of the sale.');
  expect(await fieldOf(page, 'End').evaluate((field) => field === document.activeElement)).toBe(true);

  const files = await shop.ask('{ files { totalCount } }');
  await chooseFile(page, 'Add a picture', 'notes.png', 'Only text');
  await shows(page, '“notes.png” is not a picture.');
  expect(await shop.ask('{ files { totalCount } }')).toEqual(files);
});

test('a change of many albums is saved for all of them, or for none', async () => {
  const shop = await openShop();
  for (const title of ['One', 'Two', 'Three']) await shop.create('Album', { title, stock: 5 });
  const { page } = await openPages(shop.url, { at: '/albums' });
  await silence(page);
  await page.reload();
  await fieldOf(page, 'Select this page').check();
  await shop.write('albumAdjustStock(id: 2, by: -4)');
  await press(page, 'Stock');
  await page.getByRole('radio', { name: 'Take copies away' }).check();
  await fillIn(page, { 'Copies of each': '2' });
  await press(dialogOf(page), 'Change the stock');
  await expect.poll(() => faultOf(page, 'Copies of each')).toBeTruthy();
  const stocks = async () => (await shop.ask('{ albums { nodes { stock } } }')).nodes.map(({ stock }) => stock);
  expect(await stocks()).toEqual([5, 1, 5]);

  await fillIn(page, { 'Copies of each': '1' });
  await press(dialogOf(page), 'Change the stock');
  await shows(page, 'Took away 1 copy of each of 3 albums.');
  expect(await stocks()).toEqual([4, 0, 4]);
});

test('a list keeps its search, order and page in the URL, and "all" means all that it finds', async () => {
  const shop = await openShop({ maxPageSize: 3 });
  for (const title of [...times(5, (index) => `Blue ${index}`), 'Red'])
    await shop.create('Album', { title, price: 10 });
  const { page, faults } = await openPages(shop.url);
  await shows(page, 'No orders yet');
  await visit(page, 'Albums');
  await fillIn(page, { 'Search titles and artists': 'blue' });
  await shows(page, '5 albums');
  await fieldOf(page, 'Sort').selectOption('Title, A to Z');
  await link(page, 'Blue 0').waitFor();
  await press(page, 'Next');
  await link(page, 'Blue 3').waitFor();
  await page.reload();
  await link(page, 'Blue 4').click();
  await heading(page, 'Blue 4');
  await page.goBack();

  await fieldOf(page, 'Select Blue 3').check();
  await press(page, 'Select all 5');
  await press(page, 'Reprice');
  await page.getByRole('radio', { name: 'Lower by a percentage' }).check();
  await fillIn(page, { Percent: '50' });
  await page.keyboard.press('Enter');
  await shows(page, 'Repriced 5 albums.');
  expect((await shop.get('/albums')).json.map(({ price }) => price)).toEqual([5, 5, 5, 5, 5, 10]);
  expect(faults).toEqual([]);
});

test('on a stalled network a list waits, on a broken one it says so, and a form keeps its text', async () => {
  const shop = await openShop({ sample: true });
  const { page } = await openPages(shop.url, { at: '/albums/2' });
  await fillIn(page, { Title: 'Jeru, again' });
  const stalled = [];
  await page.route('**/graphql', (route) => void stalled.push(route));
  await visit(page, 'Albums');
  await page.getByRole('progressbar', { name: 'Loading' }).waitFor();
  await page.route('**/graphql', (route) => route.abort());
  for (const route of stalled) await route.abort();
  await shows(page, 'The shop cannot be reached.');

  await page.goBack();
  await press(page, 'Save');
  await shows(page, 'this may not have been saved');
  await page.unrouteAll();
  await press(page, 'Save');
  await heading(page, 'Jeru, again');
});
