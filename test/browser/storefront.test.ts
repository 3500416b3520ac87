import { expect, test } from 'vitest';
import { newUser, PASSWORD } from '../support/accounts.ts';
import { setShop, step, stockOf } from '../support/basket.ts';
import { fillIn, link, openPage, press, shows } from '../support/browser.ts';
import { times } from '../support/client.ts';
import { freePort } from '../support/cluster.ts';
import { linkIn, openMailbox } from '../support/mail.ts';
import { spawnShop } from '../support/program.ts';
import { openShop, stoppedClock } from '../support/shop.ts';
import { openStripe } from '../support/stripe.ts';

const LOCALE = { locale: 'en-GB' };

async function signIn(page, password = PASSWORD) {
  await fillIn(page, { Email: 'member@example.com', Password: password });
  await press(page, 'Sign in');
}

test('a customer with two tabs finds an album, wins a drop, checks out once, and sees the parcel leave', async () => {
  const shop = await spawnShop({ args: ['--sample', '--storefront'] });
  expect(shop.output.stdout).toContain(`Shop: ${shop.url}/shop/`);
  const admin = await newUser(shop, 'admin', 'ADMIN');
  const name = '<img src=x> Records';
  await setShop(admin, {
    name,
    currency: 'EUR',
    shipping: [{ countries: ['DE'], price: 4 }, { price: 12 }],
    paymentInstructions: 'IBAN DE00',
  });
  const { page, faults } = await openPage([shop.url], LOCALE);
  await page.goto(shop.url);
  await link(page, 'the shop').click();
  await shows(page, name);
  const other = await page.context().newPage();
  await other.goto(`${shop.url}/shop`);

  await link(page, 'Cool jazz').click();
  await page.getByRole('heading', { name: 'Albums 1' }).waitFor();
  await page.getByRole('searchbox').fill('MULLIGAN');
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: 'MULLIGAN' }).waitFor();
  await link(page, 'Jeru').click();
  await shows(page, '4 in stock');
  await press(page, 'Add to basket');
  await link(other, 'Basket 1').waitFor();

  await press(other, 'Buy now');
  await link(other, 'Create an account').click();
  await fillIn(other, { Name: 'Zoë', Email: 'zoe@example.com', Password: PASSWORD });
  await press(other, 'Create account');
  await link(page, 'My orders').waitFor();
  await link(page, name).click();
  await shows(page, '100 left');
  await press(other, 'Buy now');
  await shows(page, '99 left');
  await link(page, 'Basket 2').waitFor();

  const address = { 'Street and number': '<b>Weg</b> 1', Town: 'Köln' };
  for (const tab of [page, other]) {
    await link(tab, /^Basket/).click();
    await shows(tab, '1 held for you');
    await fillIn(tab, address);
    await tab.getByLabel('Country').selectOption('Germany');
  }
  await page.getByLabel('Quantity of Jeru').fill('5');
  await page.keyboard.press('Tab');
  await shows(other, '€133.85');
  await press(other, 'Place the order');
  await shows(other, 'Jeru: Only 4 left.');
  await other.getByLabel('Quantity of Jeru').fill('2');
  await other.keyboard.press('Tab');
  for (const tab of [page, other]) await shows(tab, '€79.88');

  // Both are sent before either is answered.
  const held = [];
  await page.context().route('**/graphql', (route) => {
    if (!route.request().postData().includes('checkoutCreate')) return route.continue();
    return held.push(route) === 2 && Promise.all(held.map((each) => each.continue()));
  });
  for (const tab of [page, other]) await press(tab, 'Place the order');
  for (const tab of [page, other]) await shows(tab, 'Quote the number 1. IBAN DE00');
  expect(await admin.ask('{ checkouts { nodes { total address { line1 country } } } }')).toEqual({
    nodes: [{ total: '79.88', address: { line1: '<b>Weg</b> 1', country: 'DE' } }],
  });
  await step(admin, 'MarkPaid', { restId: 1 });
  await step(admin, 'Ship', { restId: 1 }, 'trackingNumber: "RR1"');
  for (const tab of [page, other]) await shows(tab, 'Tracking number: RR1');
  await shows(page, '<b>Weg</b> 1');
  await press(page, 'Sign out');
  await other.getByRole('heading', { name: 'Sign in' }).waitFor();
  expect(faults).toEqual([]);
});

test('behind a path prefix, a customer whose token has run out pays by card, and comes back to a paid order', async () => {
  const clock = stoppedClock();
  const [stripe, port] = [await openStripe(clock.now), await freePort()];
  const publicUrl = `http://localhost:${port}/store`;
  const shop = await openShop({ sample: true, storefront: true, clock, port, publicUrl, ...stripe.settings });
  await newUser(shop, 'member');
  const { page } = await openPage([shop.url], LOCALE);
  // In the place of Stripe's page, whose name no server has.
  await page.route('https://checkout.stripe.invalid/**', (route) =>
    route.fulfill({ contentType: 'text/html', body: `<a href="${stripe.sessions[0].params.success_url}">Pay</a>` }),
  );
  await page.goto(`${publicUrl}/shop/#/album?id=1`);
  await press(page, 'Add to basket');
  await link(page, 'your basket').click();
  await press(page, 'Sign in to check out');
  await signIn(page);
  await page.getByLabel('I will collect it').check();
  clock.advance(20 * 60);
  await press(page, 'Place the order');
  await page.getByRole('link', { name: 'Pay', exact: true }).click();
  await link(page, 'Pay by card').waitFor();
  stripe.pay(stripe.sessions[0].id);
  await stripe.deliver(shop);
  await page.getByText('Paid', { exact: true }).waitFor();
  expect([page.url(), await stockOf(shop)]).toEqual([`${publicUrl}/shop/#/orders`, 99]);
});

test("a customer who has forgotten their password gets back in by the mail's link", async () => {
  const mailbox = await openMailbox();
  const shop = await openShop({ storefront: true, ...mailbox.settings });
  await newUser(shop, 'member');
  await newUser(shop, 'admin', 'ADMIN');
  const { page, faults } = await openPage([shop.url], LOCALE);
  await page.goto(`${shop.url}/shop/#/orders`);
  await signIn(page, 'a guess');
  await shows(page, 'The login or the password is wrong.');
  await link(page, 'Forgot your password?').click();
  await page.getByRole('heading', { name: 'Reset your password' }).waitFor();
  await fillIn(page, { Email: 'member@example.com' });
  await press(page, 'Send me a link');
  await page.goto(linkIn(await mailbox.take('reset your password')).href);
  await fillIn(page, { 'New password': 'a new password' });
  await press(page, 'Save the password');
  await shows(page, 'Your password is changed');
  await link(page, 'Back to the shop').click();
  await link(page, 'Sign in').click();
  await signIn(page, 'a new password');
  await link(page, 'My orders').click();
  await shows(page, 'You have ordered nothing yet.');
  expect(faults).toEqual([]);
});

test('a quantity that is typed just before the click is the one that is ordered, on a slow network too', async () => {
  const shop = await openShop({ sample: true, storefront: true });
  await newUser(shop, 'member');
  const { page } = await openPage([shop.url], LOCALE);
  await page.goto(`${shop.url}/shop/#/account?back=/album%3Fid=2`);
  await signIn(page);
  await press(page, 'Add to basket');
  await link(page, 'your basket').click();
  await page.getByLabel('I will collect it').check();
  await page.route('**/graphql', (route) => setTimeout(() => route.continue().catch(() => {}), 300));
  await page.getByLabel('Quantity of Jeru').fill('3');
  await press(page, 'Place the order');
  await shows(page, '3 × Jeru');
});

test('Back returns to the same place in the catalogue', async () => {
  const shop = await openShop({ storefront: true });
  await Promise.all(times(24, () => shop.create('Album')));
  const { page } = await openPage([shop.url], LOCALE);
  await page.goto(`${shop.url}/shop/`);
  const last = page.getByRole('listitem').last().getByRole('link');
  await last.scrollIntoViewIfNeeded();
  const place = await page.evaluate('scrollY');
  await last.click();
  await page.getByRole('article').waitFor();
  await page.goBack();
  await expect.poll(() => page.evaluate('scrollY')).toBe(place);
  expect(place).toBeGreaterThan(500);
});
