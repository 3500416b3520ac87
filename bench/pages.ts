import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { launchChromium } from '../test/support/browser.ts';
import { catalogueFor } from './catalogue.ts';
import { median, printTable } from './load.ts';
import { type Env, startGimlet } from './servers.ts';

const ROUNDS = 5;
const SETTLE_MS = 2000;

const LISTS = {
  'The newest albums': '/albums',
  'By title': '/albums?sort=az',
  'A search': '/albums?search=bada',
  'One of 20 genres, by price': '/albums?genre=Genre+7&sort=cheapest',
  'Those that can be bought': '/albums?stock=some',
};

/** From following a link until its rows are drawn, in a page that has read nothing of them before. */
async function timeOf(page: Page, url: string, place: string): Promise<number> {
  await page.goto('about:blank');
  await page.goto(`${url}/admin/#/todos`);
  await sleep(SETTLE_MS);
  return page.evaluate(`(async () => {
    const started = performance.now();
    location.hash = ${JSON.stringify(place)};
    while (!document.querySelector('tbody a')) {
      if (performance.now() - started > 20000) throw new Error('No rows came');
      await new Promise(requestAnimationFrame);
    }
    await new Promise(requestAnimationFrame);
    return performance.now() - started;
  })()`);
}

async function memoryUnopened(store: Env): Promise<void> {
  const row = printTable('A server whose pages are never opened', ['GIMLET_ADMIN', 'MB']);
  const found = { on: [] as number[], off: [] as number[] };
  for (let round = 0; round < ROUNDS; round++)
    for (const [setting, sizes] of Object.entries(found)) {
      const server = await startGimlet({ ...store, GIMLET_ADMIN: setting }, true);
      await sleep(SETTLE_MS);
      sizes.push(server.memory('VmRSS'));
      await server.stop();
    }
  for (const [setting, sizes] of Object.entries(found)) row(setting, median(sizes, Number));
}

export async function pages(): Promise<void> {
  const store = await catalogueFor('Gimlet');
  const server = await startGimlet({ ...store, GIMLET_ACCESS: 'open' }, false);
  const browser = await launchChromium();
  const page: Page = await browser.newPage();

  await page.goto(`${server.url}/admin/`);
  await page.getByRole('img', { name: 'Revenue by day' }).waitFor();
  const bytes = await page.evaluate(
    'performance.getEntries().reduce((sum, each) => sum + (each.encodedBodySize ?? 0), 0)',
  );
  printTable('The first screen', ['kB, compressed'])(Number(bytes) / 1000);

  const row = printTable("The owner's lists", ['List', 'Median, ms']);
  for (const [name, place] of Object.entries(LISTS)) {
    const spans = [];
    for (let round = 0; round < ROUNDS; round++) spans.push(await timeOf(page, server.url, place));
    row(name, median(spans, Number));
  }
  await browser.close();
  await server.stop();
  await memoryUnopened(store);
}
