import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { newUser, PASSWORD } from '../support/accounts.ts';
import { times } from '../support/client.ts';
import { folderWith } from '../support/place.ts';
import { gimlet, spawnShop } from '../support/program.ts';

const FAULTY = `
const KEY = 'sk_live_in_the_source';
export default {
  routes: [{ method: 'POST', path: '/fault/:name', access: 'VISITOR', async handle({ params, fields }) {
    const { email, password } = await fields();
    throw new Error(\`No price for \${params.name} (\${email}) with \${KEY}:\\n    at \${password} (a.js:1:1)\`, { cause: new SyntaxError(password) });
  } }, { method: 'POST', path: '/copied', access: 'VISITOR', async handle({ fields }) { throw Object.assign(new RangeError(), await fields()); } },
  { method: 'POST', path: '/crash', access: 'VISITOR', handle() { Promise.reject(new RangeError('Lost')); } }],
};`;

/** Stands for Sentry's ingestion. `answer` may be replaced. */
async function openSentry() {
  const sentry = { received: [], events: [], answer: (response) => response.end('{}') };
  const server = createServer(async (request, response) => {
    const envelope = await text(request);
    sentry.received.push(request.url + JSON.stringify(request.headers) + envelope);
    sentry.events.push(JSON.parse(envelope.split('\n')[2]));
    sentry.answer(response);
  });
  sentry.close = () => server.close().closeAllConnections();
  onTestFinished(sentry.close);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(sentry, { dsn: `http://key@127.0.0.1:${server.address().port}/7` });
}

const openReporting = ({ dsn }, env) =>
  spawnShop({
    cwd: folderWith({ 'faulty.mjs': FAULTY }),
    args: ['--extend', 'faulty.mjs'],
    env: { SENTRY_DSN: dsn, ...env },
  });

test('an unexpected error is sent with its stack and request id, and with nothing that a user sent', async () => {
  const sentry = await openSentry();
  const shop = await openReporting(sentry);
  const member = await newUser(shop, 'member');
  for (const path of ['/albums/404', '/users', '/graphql?query={']) await member.get(path);
  const sent = { email: 'someone@example.com', password: 'hunter' };
  const { headers } = await member.http('POST', '/fault/Coltrane?token=in-the-query', sent, {
    cookie: 'a=in-a-cookie',
  });
  await shop.place.sql('ALTER TABLE "Todo" RENAME COLUMN "title" TO "name"');
  await member
    .with({ 'x-request-id': 'second' })
    .graphql('mutation { todoCreate(input: { title: "Private" }) { todo { id } } }');
  await shop.stop();

  expect(sentry.events.map(({ tags }) => tags.request_id).sort()).toEqual([headers['x-request-id'], 'second'].sort());
  expect(sentry.received[0]).toMatch(/^\/api\/7\/envelope\/\?.*sentry_key=key/);
  const [cause, fault] = sentry.events.find(({ tags }) => tags.request_id !== 'second').exception.values;
  expect([cause.type, cause.value, fault.value]).toEqual(['SyntaxError', '…', 'No price for … with … at …']);
  expect(fault.stacktrace.frames.at(-1)).toMatchObject({ filename: expect.stringMatching(/faulty\.mjs$/), lineno: 6 });
  const secrets = [
    ...Object.values(sent),
    PASSWORD,
    member.session.accessToken,
    'Coltrane',
    'in-the',
    'in-a',
    'Private',
    'sk_live',
    'member',
  ];
  expect(secrets.filter((secret) => sentry.received.join().includes(secret))).toEqual([]);
});

test('an error whose name, code or message was overwritten is sent by its class', async () => {
  const sentry = await openSentry();
  const shop = await openReporting(sentry);
  const copies = [{ name: 'Coltrane', code: 'COLTRANE_1' }, { message: null, stack: 1 }, { message: ['Coltrane'] }];
  for (const copy of copies) expect((await shop.http('POST', '/copied', copy)).status).toBe(500);
  await shop.stop();
  expect(sentry.events.map(({ exception }) => exception.values[0].type)).toEqual(times(3, () => 'RangeError'));
  expect(sentry.received.join()).not.toMatch(/coltrane/i);
});

test.for(['silent', 'dead'])('a %s Sentry holds up no request, and no stop', async (state) => {
  const sentry = await openSentry();
  if (state === 'dead') sentry.close();
  else sentry.answer = () => {};
  const shop = await openReporting(sentry);
  // More than the SDK's queue holds.
  const answers = await Promise.all(times(100, () => shop.http('POST', '/fault/a')));
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([500]));
  if (state === 'dead') await expect.poll(() => shop.output.stdout.match(/Sentry did not take/g)).toHaveLength(1);
  else await expect.poll(() => sentry.events.length).toBeGreaterThan(0);
  expect(await shop.stop()).toMatchObject({ status: 0, stderr: '' });
});

test('an error that nobody catches is reported before the process ends', async () => {
  const sentry = await openSentry();
  const shop = await openReporting(sentry, { GIMLET_LOG_LEVEL: 'fatal' });
  await shop.http('POST', '/crash');
  await expect.poll(() => shop.child.exitCode).toBe(1);
  expect(sentry.events).toMatchObject([{ exception: { values: [{ type: 'RangeError', value: 'Lost' }] } }]);
  expect(shop.output.stderr).toContain('RangeError: Lost');
});

test('a malformed DSN stops the start, and is not quoted', async () => {
  expect(await gimlet(['serve'], { env: { SENTRY_DSN: 'https://sentry.example/secret' } })).toMatchObject({
    status: 1,
    stderr: 'SENTRY_DSN must be a DSN such as https://KEY@sentry.example/1.\n',
  });
});
