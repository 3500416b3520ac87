import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newUser, openSecuredShop, PASSWORD } from '../support/accounts.ts';
import { fillIn, link, press, shows } from '../support/browser.ts';
import { linkIn, openMailbox } from '../support/mail.ts';
import {
  chooseFile,
  downloadBy,
  fieldOf,
  heading,
  inDialog,
  openPages,
  otherTab,
  picture,
  signInAs,
  visit,
} from '../support/owner.ts';
import { scratchFolder } from '../support/place.ts';
import { gimlet } from '../support/program.ts';
import { openProxy } from '../support/proxy.ts';
import { openShop, stoppedClock } from '../support/shop.ts';

test('a session lasts over tabs, reloads and expired tokens, and ends in every tab at once', async () => {
  const clock = stoppedClock();
  const shop = await openSecuredShop({ sample: true, clock });
  const { page } = await openPages(shop.url, { at: '/albums?search=jeru' });
  await signInAs(page, 'admin', 'a guess');
  await shows(page, 'The login or the password is wrong.');
  await signInAs(page, 'admin');
  await link(page, 'Jeru').waitFor();

  const other = await otherTab(page);
  for (const _ of [1, 2]) {
    clock.advance(20 * 60);
    await Promise.all([page.reload(), other.reload()]);
    for (const tab of [page, other]) await link(tab, 'Jeru').waitFor();
  }
  await page.getByRole('button', { name: 'admin Administrator' }).click();
  await page.getByRole('menuitem', { name: 'Sign out' }).click();
  for (const tab of [page, other]) await heading(tab, 'Sign in');
});

test('a new password keeps this browser signed in', async () => {
  const shop = await openSecuredShop();
  const { page } = await openPages(shop.url, { at: '/settings/account', as: 'admin' });
  const other = await otherTab(page);
  await inDialog(
    page,
    'Change password',
    { 'Current password': PASSWORD, 'New password': 'another one', 'New password again': 'another one' },
    'Change it',
  );
  for (const tab of [page, other]) await visit(tab, 'Orders');
  for (const tab of [page, other]) await shows(tab, 'No orders yet');
  expect((await shop.admin.get('/profile')).status).toBe(401);
});

test('an owner who has forgotten their password gets back in, also where only trusted documents run', async () => {
  const mailbox = await openMailbox();
  const trustedDocuments = join(scratchFolder(), 'documents.json');
  writeFileSync(trustedDocuments, '{}');
  const shop = await openShop({ trustedDocuments, ...mailbox.settings });
  await shop.create('User', { name: 'Owner', email: 'admin@example.com', password: PASSWORD, role: 'ADMIN' });
  expect(await shop.codeOf('{ albums { totalCount } }')).toBe('FORBIDDEN');

  const { page, faults } = await openPages(shop.url);
  await press(page, 'Forgot your password?');
  await fillIn(page, { Email: 'admin@example.com' });
  await press(page, 'Send me a link');
  await page.goto(linkIn(await mailbox.take('reset your password')).href);
  await fillIn(page, { 'New password': 'a new password' });
  await press(page, 'Save the password');
  await link(page, 'Manage the shop').click();
  await signInAs(page, 'admin', 'a new password');
  await shows(page, 'Welcome to your shop');
  expect(faults).toEqual([]);
});

test('without mail, the way to a new password is named', async () => {
  const { page } = await openPages((await openSecuredShop()).url);
  await press(page, 'Forgot your password?');
  await fillIn(page, { Email: 'admin@example.com' });
  await press(page, 'Send me a link');
  await shows(page, 'gimlet admin reset-password');
});

test('an editor sees only what works for an editor, until they are made a customer', async () => {
  const shop = await openSecuredShop({ sample: true });
  const { page, faults } = await openPages(shop.url, { as: 'editor' });
  const screens = await page.getByRole('navigation', { name: 'Main' }).getByRole('link').allInnerTexts();
  expect(screens).toEqual(['Today', 'Albums', 'Sales', 'Articles', 'Todos', 'Files', 'Import', 'History', 'Settings']);
  for (const screen of screens) {
    await visit(page, screen);
    await expect.poll(() => page.getByRole('progressbar', { name: 'Loading' }).count()).toBe(0);
    expect(await page.getByRole('alert').allInnerTexts(), screen).toEqual([]);
  }
  const parts = page.getByRole('navigation', { name: 'Settings' }).getByRole('link');
  expect(await parts.allInnerTexts()).toEqual(['Your account', 'API keys']);
  await page.goto(`${shop.url}/admin/#/orders`);
  await heading(page, 'Not found');
  expect(faults).toEqual([]);

  await shop.admin.update('User', shop.editor.user.id, { role: 'MEMBER' });
  await page.reload();
  await shows(page, 'These pages are for those who run the shop.');
});

test.for([true, false])('behind a proxy with a prefix (stripped: %s), covers and backups work', async (strips) => {
  const proxy = await openProxy({ strips });
  const shop = await openShop({ sample: true, publicUrl: proxy.url });
  proxy.target = shop.url;
  const admin = await newUser(shop, 'admin', 'ADMIN');
  const { page, faults } = await openPages(`${proxy.origin}/shop`, { at: '/albums/2', as: 'admin' });

  await chooseFile(page, /(Add a|Replace the) cover/, 'cover.png', await picture());
  await press(page, 'Save');
  await shows(page, 'Saved “Jeru”.');
  await expect
    .poll(() =>
      page
        .getByRole('main')
        .locator('img')
        .evaluate((img) => img.naturalWidth),
    )
    .toBe(300);
  await admin.update('Album', '2', { artist: 'Live' });
  await expect.poll(() => fieldOf(page, 'Artist').inputValue()).toBe('Live');

  await visit(page, 'Settings');
  await link(page, 'Backup').click();
  const [backup, cwd] = [await downloadBy(page, 'Download a backup'), scratchFolder()];
  expect(await gimlet(['restore', backup], { cwd })).toMatchObject({ status: 0 });
  expect((await gimlet(['export', 'albums'], { cwd })).stdout).toContain('Jeru,Live');
  expect(faults).toEqual([]);
});
