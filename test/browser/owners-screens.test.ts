import { expect, test } from 'vitest';
import { newUser, openSecuredShop, signIn } from '../support/accounts.ts';
import { ADDRESS, checkOut, setShop, step } from '../support/basket.ts';
import { fillIn, link, openPage, press, shows } from '../support/browser.ts';
import {
  chooseFile,
  dialogOf,
  expectAccessible,
  faultOf,
  fieldOf,
  heading,
  inDialog,
  MARKUP,
  openPages,
  signInAs,
  visit,
} from '../support/owner.ts';
import { addWebhook, openReceiver } from '../support/receiver.ts';
import { openShop } from '../support/shop.ts';

/** Each place, with the buttons that open its dialogs. */
const PLACES = {
  '/': [],
  '/orders': [],
  '/orders?show=LONE': ['Cancel'],
  '/orders/1': ['Ship', 'Refund'],
  '/orders/1/slip': [],
  '/albums': [],
  '/albums/2': ['Change stock'],
  '/albums/new': [],
  '/sales': [],
  '/sales/1': [],
  '/sales/new': [],
  '/articles': [],
  '/articles/1': [],
  '/articles/categories': ['Add a category'],
  '/todos': [],
  '/files': [],
  '/history': [],
  '/settings': [],
  '/settings/people': ['Add a person'],
  '/settings/keys': ['Create a key'],
  '/settings/webhooks': ['Add a webhook'],
  '/settings/backup': [],
  '/settings/account': ['Change password'],
  '/nowhere': [],
  '/import': [],
};

/** With something on every screen, and markup wherever a user can type. */
async function openBusyShop() {
  const shop = await openSecuredShop({ sample: true, webhooksPrivate: true, timerPoll: 0.05 });
  const { admin, member, other } = shop;
  await addWebhook(admin, Object.assign(await openReceiver(), { answer: () => 410 }));
  await setShop(admin, { name: MARKUP, shipping: [{ countries: ['GB'], price: 3 }] });
  await admin.update('User', member.user.id, { name: MARKUP });
  await admin.update('Album', '2', { title: MARKUP, artist: MARKUP, genres: [MARKUP] });
  await admin.update('Sku', '1', { title: MARKUP });
  await admin.update('Article', '1', { title: MARKUP, content: MARKUP, categories: [MARKUP] });
  await admin.create('Todo', { title: MARKUP });
  await admin.remove('Album', '3');
  await step(admin, 'MarkPaid', await checkOut(member, { address: { ...ADDRESS, line2: MARKUP } }));
  await other.http('POST', '/seckillskus/1/orders');
  return shop;
}

test.for([
  ['light', 1280],
  ['dark', 360],
])(
  'every screen, in %s at %i pixels, passes axe, fits, and shows text as text',
  { timeout: 300_000 },
  async ([colorScheme, width]) => {
    const shop = await openBusyShop();
    const { page, faults } = await openPages(shop.url, {
      colorScheme,
      viewport: { width, height: 800 },
      reducedMotion: 'reduce',
    });
    async function check() {
      await expectAccessible(page);
      expect(await page.evaluate('document.documentElement.scrollWidth'), page.url()).toBeLessThanOrEqual(width);
      expect(await page.locator('b, [onerror]').count(), page.url()).toBe(0);
    }
    await heading(page, 'Sign in');
    await check();
    await signInAs(page, 'admin');
    await link(page, 'Failing webhooks 1').waitFor();

    for (const [place, buttons] of Object.entries(PLACES)) {
      await page.goto('about:blank');
      await page.goto(`${shop.url}/admin/#${place}`);
      await page.getByRole('heading', { level: 1 }).waitFor();
      await check();
      expect(await page.getByRole('alert').allInnerTexts(), place).toEqual([]);
      for (const button of buttons) {
        await press(page, button);
        await check();
        await page.keyboard.press('Escape');
      }
    }
    await chooseFile(
      page,
      'Drop a file here, or choose one',
      `${MARKUP}.csv`,
      `title,artist,price\n${MARKUP},a,1\nb,c,${MARKUP}`,
    );
    await shows(page, 'Nothing is imported until');
    await check();
    expect(faults).toEqual([]);
  },
);

test('the keyboard alone reaches a screen, fills in a dialog, and is back at its button', async () => {
  const shop = await openShop({ sample: true });
  const { page } = await openPages(shop.url, { at: '/albums' });
  const hasFocus = (target) => target.evaluate((element) => element === document.activeElement);
  async function tabTo(target) {
    for (let presses = 0; !(await hasFocus(target)); presses++) {
      expect(presses).toBeLessThan(40);
      await page.keyboard.press('Tab');
    }
    await page.keyboard.press('Enter');
  }
  await tabTo(link(page, 'Jeru'));
  const opener = page.getByRole('button', { name: 'Change stock' });
  await tabTo(opener);
  await page.keyboard.type('6\n');
  await shows(page, '10 in stock');
  await expect.poll(() => hasFocus(opener)).toBe(true);
  await tabTo(page.getByRole('link', { name: 'Todos' }));
  await expect.poll(() => hasFocus(page.getByRole('heading', { name: 'Todos' }))).toBe(true);
});

test('on a phone, the menu leads to a list of todos that can be ticked, deleted and brought back', async () => {
  const shop = await openShop();
  const { page, faults } = await openPages(shop.url, { viewport: { width: 360, height: 700 }, hasTouch: true });
  await press(page, 'Menu');
  await visit(page, 'Todos');
  await fieldOf(page, 'New todo').pressSequentially('Order mailers\nPay the rent\n');
  await fieldOf(page, 'Pay the rent').waitFor();
  await fieldOf(page, 'Order mailers').check();
  await expect.poll(() => shop.ask('{ todos(filter: { completed: true }) { totalCount } }')).toEqual({ totalCount: 1 });
  await press(page, 'Delete Order mailers');
  await shows(page, '1 todo');
  await press(page, 'Undo');
  await fieldOf(page, 'Order mailers').waitFor();
  expect(faults).toEqual([]);
});

test('an administrator adds an editor, a key and a webhook, and refunds an order', async () => {
  const [shop, receiver] = [await openShop({ sample: true, webhooksPrivate: true }), await openReceiver()];
  const member = await newUser(shop, 'member');
  const admin = await newUser(shop, 'admin', 'ADMIN');
  await step(admin, 'MarkPaid', await checkOut(member));
  const { page } = await openPages(shop.url, { at: '/settings/people', as: 'admin' });

  await press(page, 'Add a person');
  await fillIn(page, { Name: 'Helper', Email: 'member@example.com', Password: 'a long one' });
  await press(dialogOf(page), 'Add');
  await expect.poll(() => faultOf(page, 'Email')).toMatch(/^(That e|E)mail/);
  await fillIn(page, { Email: 'helper@example.com' });
  await press(dialogOf(page), 'Add');
  await page.getByRole('row', { name: /Helper.*Editor/ }).waitFor();
  expect((await signIn(shop, 'helper@example.com', 'a long one')).userErrors).toEqual([]);

  await link(page, 'API keys').click();
  await press(page, 'Create a key');
  await fillIn(page, { Name: 'Accounting' });
  await press(page, 'Create');
  const program = shop.with({ 'x-api-key': await dialogOf(page).getByRole('code').innerText() });
  await press(page, 'Done');
  expect((await program.get('/profile')).status).toBe(200);
  await inDialog(page, 'Revoke', {}, 'Revoke');
  expect((await program.get('/profile')).status).toBe(401);

  await link(page, 'Webhooks').click();
  await press(page, 'Add a webhook');
  await fillIn(page, { Address: receiver.url });
  await press(dialogOf(page), 'Add');
  await press(page, 'Done');

  await visit(page, 'Orders');
  await link(page, '#1').click();
  await inDialog(page, 'Refund', {}, /^Refund /);
  expect(await admin.ask('{ sku(id: 1) { remainingStock } }')).toEqual({ remainingStock: 100 });
  await expect.poll(receiver.taken).toEqual(['checkout.updated 1']);
});

test('the first screen takes under 200 kB on the wire', async () => {
  const shop = await openShop({ sample: true });
  const { page } = await openPage([shop.url]);
  await page.goto(`${shop.url}/admin/`);
  await page.getByRole('img', { name: 'Revenue by day' }).waitFor();
  const sizes = await page.evaluate('performance.getEntries().map((entry) => entry.encodedBodySize ?? 0)');
  const total = sizes.reduce((sum, size) => sum + size);
  expect(total).toBeGreaterThan(50_000);
  expect(total).toBeLessThan(200_000);
});
