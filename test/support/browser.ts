import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!found) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  return found;
}

export const launchChromium = () =>
  chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-background-networking', '--disable-component-update', '--disable-quic'],
  });

/** A page that may reach only `origins`, if they are given. `faults` collects its other requests, and its errors. */
export async function openPage(origins, options) {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await (await browser.newContext(options)).newPage();
  const faults = [];
  if (origins)
    await page.context().route(
      (url) => !origins.includes(url.origin),
      (route) => {
        faults.push(`request to ${route.request().url()}`);
        return route.abort();
      },
    );
  page.context().on('weberror', (failure) => faults.push(failure.error().message));
  page.context().on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  return { page, faults };
}

export const link = (page, name) => page.getByRole('link', { name }).first();
export const press = (page, name) => page.getByRole('button', { name, exact: true }).first().click();
export const shows = (page, text) => page.getByText(text).first().waitFor();

export async function fillIn(page, values) {
  for (const [label, value] of Object.entries(values)) await page.getByLabel(label, { exact: true }).fill(value);
}
