import { expect, test } from 'vitest';
import { newUser, openSecuredShop } from '../support/accounts.ts';
import { linkIn, openMailbox } from '../support/mail.ts';
import { folderWith } from '../support/place.ts';
import { spawnShop } from '../support/program.ts';
import { openShop } from '../support/shop.ts';

const scriptOf = ({ text }) => /src="\.\/(assets\/[^"]+\.js)"/.exec(text)[1];

test('a visitor gets the pages under a strict policy, and may keep their scripts for good', async () => {
  const shop = await openSecuredShop();
  expect((await shop.get('/admin')).headers.location).toBe('/admin/');
  const page = await shop.get('/admin/');
  expect(page.headers).toMatchObject({ 'cache-control': 'no-cache', 'x-content-type-options': 'nosniff' });
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self'; style-src 'self';/);
  expect(page.headers['content-security-policy']).toContain("frame-ancestors 'none'");

  const script = await shop.get(`/admin/${scriptOf(page)}`, { 'accept-encoding': 'gzip' });
  expect(script.headers).toMatchObject({ 'content-encoding': 'gzip', 'cache-control': expect.stringMatching(/immu/) });
  const missing = await shop.get('/admin/assets/gone.js');
  expect([missing.status, missing.headers['cache-control']]).toEqual([404, undefined]);
  for (const path of ['/admin/../index.js', '/admin/%2e%2e/index.js', '/admin/..%2findex.js'])
    expect((await shop.get(path)).text, path).not.toContain('startServer');
});

test('the REST routes under /admin/ answer the same with the pages as without', async () => {
  const answers = [];
  for (const admin of [true, false]) {
    const shop = await openShop({ admin });
    const { paths } = (await shop.get('/swagger/doc.json')).json;
    const routes = Object.keys(paths).filter((path) => path.startsWith('/admin/'));
    expect(routes.length).toBeGreaterThan(0);
    const answer = async (path) => {
      const { status, text } = await shop.get(path.replace(/{\w+}/g, '1'), { accept: 'text/html, */*' });
      return [path, status, text];
    };
    answers.push(await Promise.all(routes.map(answer)));
  }
  expect(answers[0]).toEqual(answers[1]);
});

test('the start-up message gives the address, unless GIMLET_ADMIN=off removes the pages', async () => {
  const shop = await spawnShop();
  expect(shop.output.stdout).toContain(`Admin: ${shop.url}/admin/`);
  const script = scriptOf(await shop.get('/admin/'));
  expect((await shop.get('/blog', { accept: 'text/html' })).text).toContain('href="/admin/"');

  const bare = await spawnShop({ env: { GIMLET_ADMIN: 'off' } });
  expect(bare.output.stdout + (await bare.get('/blog', { accept: 'text/html' })).text).not.toContain('/admin');
  for (const path of ['/admin', '/admin/', `/admin/${script}`]) expect((await bare.get(path)).status, path).toBe(404);
});

test("an operator's own admin folder is served as before", async () => {
  const shop = await openShop({ publicDir: folderWith({ 'admin/index.html': 'Our own' }) });
  expect((await shop.get('/admin/')).text).toBe('Our own');
});

test.for([
  ['EDITOR', true, true],
  ['EDITOR', false, false],
  ['MEMBER', true, false],
])('after a password reset by a %s, with the pages %s, a link leads to them: %s', async ([role, admin, isLinked]) => {
  const mailbox = await openMailbox();
  const shop = await openShop({ admin, ...mailbox.settings });
  await newUser(shop, 'someone', role);
  await shop.write('passwordResetSend(email: "someone@example.com")');
  const { pathname, search } = linkIn(await mailbox.take('reset your password'));
  const form = { 'content-type': 'application/x-www-form-urlencoded' };
  const { text } = await shop.http('POST', pathname + search, 'password=a+new+one', form);
  expect([text.includes('is changed'), text.includes('href="/admin/"')]).toEqual([true, isLinked]);
});
