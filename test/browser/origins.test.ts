import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { newUser } from '../support/accounts.ts';
import { openPage } from '../support/browser.ts';
import { spawnShop } from '../support/program.ts';

async function serveStorefront() {
  const html = readFileSync(new URL('origins.html', import.meta.url));
  const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(html));
  onTestFinished(() => server.close().closeAllConnections());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

/** A secured shop that allows one origin, and the storefront on that origin or on another. */
async function visit({ isAllowed }) {
  const [allowed, other] = [await serveStorefront(), await serveStorefront()];
  const shop = await spawnShop({ args: ['--sample'], env: { GIMLET_CORS_ORIGINS: allowed } });
  await newUser(shop, 'member');
  await newUser(shop, 'admin', 'ADMIN');
  // Intercepting requests would make Playwright answer the preflights itself.
  const { page, faults } = await openPage();
  await page.goto(`${isAllowed ? allowed : other}/?shop=${shop.url}`);
  return { shop, page, faults, shown: () => page.locator('p').allInnerTexts() };
}

test('a page on an allowed origin signs in, watches the stock and buys', async () => {
  const { page, faults, shown } = await visit({ isAllowed: true });
  await page.getByText('Sign in').click();
  await expect.poll(shown).toEqual(['signed in', '100', '100']);
  await page.getByText('Buy').click();
  await expect.poll(shown).toEqual(['39.90', '99', '99']);
  expect(faults).toEqual([]);
});

test('a page on any other origin is refused, over fetch, events and WebSocket', async () => {
  const { shop, page, shown } = await visit({ isAllowed: false });
  await page.getByText('Sign in').click();
  await expect.poll(shown).toEqual(['refused', 'refused', 'refused']);
  expect(shop.logs().filter(({ method }) => method === 'OPTIONS')).toHaveLength(1);
  expect(await shop.place.sql('SELECT "id" FROM "Session"')).toHaveLength(2);
});
