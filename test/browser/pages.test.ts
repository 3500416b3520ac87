import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { openPage } from '../support/browser.ts';
import { multipart } from '../support/client.ts';
import { spawnShop } from '../support/program.ts';
import { openProxy } from '../support/proxy.ts';

async function visit(path, options) {
  const shop = await spawnShop({ args: ['--sample'] });
  const { page, faults } = await openPage([shop.url], options);
  await page.goto(shop.url + path);
  return { shop, page, faults };
}

test('the blog reads well on a phone, in light and dark', async () => {
  const { page, faults } = await visit('/', { viewport: { width: 360, height: 740 } });
  expect(await page.title()).toBe('Home Page');
  await page.getByRole('link', { name: 'Three jazz records' }).click();
  await page.getByRole('cell', { name: 'Jeru' }).waitFor();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await background()).not.toBe(light);
  expect(faults).toEqual([]);
});

test('an uploaded SVG shows in an article, and its script runs neither there nor on its own', async () => {
  const { shop, page } = await visit('/');
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30"><script>fetch('/ping?ran')</script></svg>`;
  const [{ url }] = (await shop.http('POST', '/upload', ...(await multipart([['file', [svg, 'logo.svg']]])))).json
    .files;
  await shop.create('Article', { title: 'Logo', content: `![The logo](${url})` });
  await page.goto(`${shop.url}/blog/content/logo`);
  expect(await page.getByAltText('The logo').evaluate((image) => image.naturalWidth)).toBe(40);
  const download = page.waitForEvent('download');
  await page.evaluate((target) => location.assign(target), url);
  expect((await download).suggestedFilename()).toBe('logo.svg');
  expect(shop.logs().filter(({ path }) => path === '/ping')).toEqual([]);
});

test('GraphiQL runs a query and a subscription, with no network', async () => {
  const { shop, page, faults } = await visit('/graphql');
  const result = () => page.locator('.result-window').innerText();
  await page.getByText('Welcome').first().waitFor();
  await page.locator('.graphiql-execute-button').click();
  await expect.poll(result).toContain('Coltrane');

  await page.locator('.graphiql-tab-button', { hasText: 'Stock' }).click();
  await page.getByText('skuStock').first().waitFor();
  // GraphiQL takes half a second to learn the name of a tab's operation.
  await page.waitForTimeout(2000);
  await page.locator('.graphiql-execute-button').click();
  await expect.poll(result).toContain('100');
  await shop.http('POST', '/seckillskus/1/orders');
  await expect.poll(result).toContain('99');
  expect(faults).toEqual([]);
});

test('Swagger UI tries a call, with no network', async () => {
  const { shop, page, faults } = await visit('/swagger/index.html');
  await page.locator('#operations-Albums-postAlbums .opblock-summary-control').click();
  await page.getByRole('button', { name: 'Try it out' }).click();
  await page.getByRole('button', { name: 'Execute' }).click();
  await expect.poll(() => page.locator('.live-responses-table').innerText()).toContain('201');
  expect((await shop.get('/albums/4')).json.title).toBe('Kind of Blue');
  expect(faults).toEqual([]);
});

test("under a proxy's path, the blog, GraphiQL, Swagger UI and the tutorial's form work", async () => {
  const proxy = await openProxy({ strips: true });
  const tutorial = fileURLToPath(new URL('../../examples/tutorial/index.js', import.meta.url));
  proxy.target = (
    await spawnShop({ args: ['--sample', '--extend', tutorial], env: { GIMLET_PUBLIC_URL: proxy.url } })
  ).url;
  const { page, faults } = await openPage([proxy.origin]);
  await page.goto(proxy.url);
  await page.getByRole('link', { name: 'GraphiQL' }).first().click();
  await page.getByText('Welcome').first().waitFor();
  await page.locator('.graphiql-execute-button').click();
  await expect.poll(() => page.locator('.result-window').innerText()).toContain('Coltrane');

  await page.goto(`${proxy.url}swagger`);
  await page.locator('#operations-Albums-postAlbums .opblock-summary-control').click();
  await page.getByRole('button', { name: 'Try it out' }).click();
  await page.getByRole('button', { name: 'Execute' }).click();
  await expect.poll(() => page.locator('.live-responses-table').innerText()).toContain('201');
  expect(faults).toEqual([]);

  await page.goto(`${proxy.url}upload`);
  await page.getByLabel('Files').setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('a') });
  await page.getByRole('button', { name: 'Upload' }).click();
  await page.getByText('/shop/static/').waitFor();
});
