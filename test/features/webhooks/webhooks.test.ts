import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { isPublic, namesPrivateHost, publicLookup } from '../../../src/features/webhooks/addresses.ts';
import { checkOut, step, timersDone } from '../../support/basket.ts';
import { codesOf, fieldsOf, times } from '../../support/client.ts';
import { openMailbox } from '../../support/mail.ts';
import { addWebhook, openReceiver } from '../../support/receiver.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

const LOCAL = { webhooksPrivate: true, timerPoll: 0.01 };
const HOUR = 3600;

const statusOf = async (shop) => (await shop.ask('{ webhooks { nodes { enabled failures lastError } } }')).nodes;

async function openWithWebhook(settings) {
  const [receiver, clock] = [await openReceiver(), stoppedClock()];
  const shop = await openShop({ clock, ...LOCAL, ...settings });
  await addWebhook(shop, receiver);
  const failures = (count) => expect.poll(async () => (await statusOf(shop))[0].failures).toBe(count);
  return { shop, receiver, clock, failures };
}

test('each change of the chosen subjects is one event, in order, that the reference verifier accepts', async () => {
  const [shop, receiver] = [await openShop({ sample: true, ...LOCAL }), await openReceiver()];
  const { secret } = await addWebhook(shop, receiver, 'ALBUM, CHECKOUT');
  const album = await shop.create('Album', { title: '唱片' });
  await shop.create('Todo');
  await step(shop, 'MarkPaid', await checkOut(shop));
  await shop.remove('Album', album.id);
  await expect
    .poll(receiver.taken)
    .toEqual(['album.created 4', 'checkout.created 1', 'checkout.updated 1', 'album.deleted 4']);
  const verified = receiver.tries.map(({ body, headers }) => new Webhook(secret).verify(body, headers));
  expect(verified.map(({ data }) => data.state)).toEqual([undefined, 'PENDING', 'PAID', undefined]);
  expect(verified[0]).toMatchObject({ timestamp: expect.stringMatching(/^20/), data: { nodeId: album.id } });
  expect(new Set(receiver.tries.map(({ id }) => id)).size).toBe(4);
  const { body, headers } = receiver.tries[0];
  expect(() => new Webhook(secret).verify(body.replace('4', '5'), headers)).toThrow('signature');
  expect((await shop.write('webhookResume(id: 1)', 'secret')).secret).toBeNull();
});

test('of several instances one sends at a time, also while it is resumed', async () => {
  const { shop, receiver, clock } = await openWithWebhook();
  const shops = [shop, ...(await Promise.all(times(2, () => openShop({ place: shop.place, clock, ...LOCAL }))))];
  receiver.answer = async ({ data }) => void (data.restId % 20 === 0 && (await shops[1].write('webhookResume(id: 1)')));
  await Promise.all(times(90, (index) => shops[index % 3].create('Album')));
  await expect.poll(receiver.taken).toEqual(times(90, (index) => `album.created ${index + 1}`));
  await timersDone(shop, clock);
  expect(receiver.tries).toHaveLength(90);
});

test('a failing event is tried for three days under one id, then the webhook is disabled, and resumes with nothing lost', async () => {
  const mailbox = await openMailbox();
  const { shop, receiver, clock, failures } = await openWithWebhook(mailbox.settings);
  receiver.answer = () => 500;
  await shop.create('Album');
  const pauses = [5, 300, 1800, ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR)];
  for (const [index, pause] of pauses.entries()) {
    await failures(index + 1);
    await timersDone(shop, clock);
    clock.advance(pause - 1);
    await timersDone(shop, clock);
    expect(receiver.tries).toHaveLength(index + 1);
    clock.advance(1);
  }
  await expect
    .poll(() => statusOf(shop))
    .toEqual([{ enabled: false, failures: 10, lastError: 'The endpoint answered 500' }]);
  expect((await mailbox.take('a webhook is disabled')).text).toContain('answered 500');
  expect(new Set(receiver.tries.map(({ id, body }) => id + body)).size).toBe(1);

  await shop.create('Album');
  receiver.answer = () => 200;
  await shop.write('webhookResume(id: 1)');
  await expect.poll(receiver.taken).toEqual(['album.created 1', 'album.created 2']);
  await expect.poll(() => statusOf(shop)).toEqual([{ enabled: true, failures: 0, lastError: null }]);
});

test('a redirect is a failure, Retry-After is kept to, and 410 disables at once', async () => {
  const { shop, receiver, clock, failures } = await openWithWebhook();
  const elsewhere = await openReceiver();
  receiver.answer = () => [307, { location: elsewhere.url, 'retry-after': 60 }];
  await shop.create('Album');
  await failures(1);
  const counted = async (isFailing) =>
    (await shop.ask(`{ webhooks(filter: { isFailing: ${isFailing} }) { totalCount } }`)).totalCount;
  expect([await counted(true), await counted(false), await counted(null)]).toEqual([1, 0, 1]);
  await timersDone(shop, clock);
  receiver.answer = () => 410;
  clock.advance(59);
  await timersDone(shop, clock);
  expect(await statusOf(shop)).toMatchObject([
    { enabled: true, lastError: expect.stringContaining('redirects are not followed') },
  ]);
  clock.advance(1);
  await expect.poll(() => statusOf(shop)).toMatchObject([{ enabled: false }]);
  expect(elsewhere.tries).toEqual([]);
});

test('silent endpoints hold up no other, and a deleted webhook gets no more', async () => {
  const [shop, silent, sound] = [
    await openShop({ ...LOCAL, callTimeout: 25 }),
    await openReceiver(),
    await openReceiver(),
  ];
  silent.answer = () => new Promise(() => {});
  for (let count = 0; count < 19; count++) await addWebhook(shop, silent);
  const { webhook } = await addWebhook(shop, sound);
  expect(codesOf(await addWebhook(shop, sound))).toEqual(['QUOTA_REACHED']);
  await shop.create('Album');
  await expect.poll(() => silent.tries.length).toBe(19);
  await shop.create('Album');
  await expect.poll(sound.taken).toHaveLength(2);
  await shop.remove('Webhook', webhook.id);
  const last = await openReceiver();
  await addWebhook(shop, last);
  await shop.create('Album');
  await expect.poll(last.taken).toEqual(['album.created 3']);
  expect(sound.tries).toHaveLength(2);
});

test('a test event says what the endpoint made of it', async () => {
  const { shop, receiver } = await openWithWebhook({ callTimeout: 1 });
  const outcome = async () => (await shop.write('webhookTest(id: 1)')).userErrors.map(({ message }) => message);
  expect([await outcome(), receiver.taken()]).toEqual([[], ['webhook.test']]);
  receiver.answer = () => [101, { connection: 'upgrade', upgrade: 'websocket' }];
  expect(await outcome()).toEqual(['The endpoint answered 101']);
  receiver.answer = () => 404;
  expect(await outcome()).toEqual(['The endpoint answered 404']);
  receiver.answer = () => new Promise(() => {});
  expect(await outcome()).toEqual(['The endpoint did not answer within 1 s']);
});

test('a webhook that is resumed after the log has moved on is told that it missed changes', async () => {
  const { shop, receiver, clock } = await openWithWebhook();
  receiver.answer = () => 410;
  await shop.create('Album');
  await expect.poll(() => statusOf(shop)).toMatchObject([{ enabled: false }]);
  clock.advance(8 * 24 * HOUR);
  await shop.create('Album');
  await openShop({ place: shop.place, clock, ...LOCAL });
  receiver.answer = () => 200;
  await shop.write('webhookResume(id: 1)');
  await expect.poll(receiver.taken).toEqual(['changes.missed', 'album.created 2']);
});

test('todos are never sent, even by a row that asks for them', async () => {
  const { shop, receiver } = await openWithWebhook();
  expect(fieldsOf(await addWebhook(shop, { url: 'ftp://127.0.0.1/' }, 'ALBUM, TODO'))).toEqual(['subjects', 'url']);
  expect(fieldsOf(await addWebhook(shop, receiver, ''))).toEqual(['subjects']);
  await shop.place.sql(`UPDATE "Webhook" SET "subjects" = '["TODO","ALBUM"]'`);
  await shop.create('Todo');
  await shop.create('Album');
  await expect.poll(receiver.taken).toEqual(['album.created 1']);
});

test('only addresses on the open internet are public', () => {
  const others =
    `0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 127.255.0.9 169.254.169.254 172.16.0.1 172.31.255.255 192.0.0.1 192.168.1.1
    198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 ::ffff:127.0.0.1 ::ffff:a00:1 ::7f00:1 64:ff9b::a00:1 2002:7f00:1::
    2001::1 fc00::1 fd00:ec2::254 fe80::1 fe80::1%eth0 fec0::1 ff02::1 nonsense`.split(/\s+/);
  expect(others.filter(isPublic)).toEqual([]);
  const open = ['1.1.1.1', '172.32.0.1', '100.128.0.1', '2606:4700::1111', '::ffff:1.1.1.1'];
  expect(open.filter(isPublic)).toEqual(open);
  const hosts = [
    '2130706433',
    '0x7f.1',
    '0177.0.0.1',
    '[::ffff:127.0.0.1]',
    'LOCALHOST.',
    'a.localhost',
    'a@10.0.0.1',
    'shop.example',
  ];
  expect(hosts.filter((host) => !namesPrivateHost(new URL(`http://${host}/`)))).toEqual(['shop.example']);
});

test.for([{}, { all: true }])('a name is judged by the addresses that the socket is given: %o', async (options) => {
  const error = await new Promise((resolve) => publicLookup('localhost', options, resolve));
  expect(error.message).toContain('GIMLET_WEBHOOKS_PRIVATE');
});

test('without the setting a loopback endpoint is refused when it is added, and when it is due', async () => {
  const { shop: lenient, receiver } = await openWithWebhook();
  await addWebhook(lenient, { url: receiver.url.replace('127.0.0.1', 'localhost') });
  await lenient.close();
  const shop = await openShop({ place: lenient.place, timerPoll: 0.01 });
  expect((await addWebhook(shop, receiver)).userErrors).toMatchObject([{ field: ['input', 'url'] }]);
  await shop.create('Album');
  const refused = { lastError: expect.stringContaining('GIMLET_WEBHOOKS_PRIVATE') };
  await expect.poll(() => statusOf(shop)).toMatchObject([refused, refused]);
  expect([codesOf(await shop.write('webhookTest(id: 2)')), receiver.tries]).toEqual([['INVALID'], []]);
});
