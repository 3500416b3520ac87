import AxeBuilder from '@axe-core/playwright';
import sharp from 'sharp';
import { expect } from 'vitest';
import { PASSWORD } from './accounts.ts';
import { fillIn, openPage, press } from './browser.ts';

/** It would run, or turn bold, wherever it were taken for HTML. */
export const MARKUP = '<img src=x onerror=alert(1)><b>&amp;';

export const heading = (page, name) => page.getByRole('heading', { name, exact: true }).first().waitFor();
export const dialogOf = (page) => page.getByRole('dialog');
export const fieldOf = (page, label) => page.getByLabel(label, { exact: true });

export async function visit(page, screen) {
  await page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name: screen }).click();
  await heading(page, screen);
}

export async function signInAs(page, name, password = PASSWORD) {
  await fillIn(page, { 'Email or username': `${name}@example.com`, Password: password });
  await press(page, 'Sign in');
}

/** The owner's pages at a place such as `/albums`. `as` signs a user in. */
export async function openPages(url, { at = '/', as, ...options } = {}) {
  const { page, faults } = await openPage([new URL(url).origin], { locale: 'en-GB', ...options });
  page.context().setDefaultTimeout(20_000);
  await page.goto(`${url}/admin/#${at}`);
  if (as) await signInAs(page, as);
  if (as) await page.getByRole('main').and(page.locator('.shell > *')).waitFor();
  return { page, faults };
}

export async function otherTab(page) {
  const tab = await page.context().newPage();
  await tab.goto(page.url());
  return tab;
}

/** Opens a dialog by its button, fills it in, and waits until it has closed. */
export async function inDialog(page, opener, values, verb) {
  await press(page, opener);
  await fillIn(dialogOf(page), values);
  await press(dialogOf(page), verb);
  await dialogOf(page).waitFor({ state: 'detached' });
}

/** The words that a screen reader gives with a field. */
export const faultOf = (page, label) =>
  fieldOf(page, label).evaluate(
    (field) =>
      field.ariaInvalid === 'true' && document.getElementById(field.getAttribute('aria-describedby')).textContent,
  );

export const chooseFile = (page, label, name, content) =>
  fieldOf(page, label).setInputFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });

export const picture = () =>
  sharp({ create: { width: 300, height: 300, channels: 3, background: 'teal' } })
    .png()
    .toBuffer();

/** The path of the file that a button saves. */
export async function downloadBy(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
  return download.path();
}

export async function expectAccessible(page) {
  await expect.poll(() => page.getByRole('progressbar', { name: 'Loading' }).count()).toBe(0);
  await expect.poll(() => page.locator('[aria-busy=true]').count()).toBe(0);
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  expect(
    serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
    page.url(),
  ).toEqual([]);
}

/** From its next load on, the page learns of a change only when it saves. */
export const silence = (page) =>
  page.route('**/graphql', (route) => route.request().postData()?.includes('query Cursor') || route.continue());

/** Holds back the operation of this name, until the function that it gives is called. */
export async function holdBack(page, name) {
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route('**/graphql', async (route) => {
    if (route.request().postData()?.includes(` ${name}(`)) await released;
    await route.continue().catch(() => {});
  });
  return release;
}
