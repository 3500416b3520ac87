import { join } from 'node:path';
import { GraphQLError } from 'graphql';
import { expect, test } from 'vitest';
import { openSecuredShop } from '../support/accounts.ts';
import { times } from '../support/client.ts';
import { folderWith, newPlace, scratchFolder } from '../support/place.ts';
import { gimlet, spawnShop } from '../support/program.ts';
import { openShop, stoppedClock } from '../support/shop.ts';

function listener(name = 'listener', heard = []) {
  return {
    heard,
    extend: { name, onChange: ({ action, subject, restId }) => void heard.push(`${action} ${subject} ${restId}`) },
  };
}

test("a reaction hears committed changes in order, but not refusals, the sample or a member's todos", async () => {
  const { heard, extend } = listener();
  const { editor, member } = await openSecuredShop({ sample: true, extend });
  // The first administrator has taken over the sample's articles.
  const handedOver = times(3, (index) => `UPDATED ARTICLE ${index + 1}`);
  await editor.http('POST', '/albums', { title: ' ' });
  await member.create('Todo');
  await editor.create('Article', { state: 'DRAFT' }, 'id');
  await member.http('POST', '/seckillskus/1/orders');
  await editor.remove('Album', (await editor.create('Album')).id);
  await expect
    .poll(() => heard)
    .toEqual([
      ...handedOver,
      'CREATED ARTICLE 4',
      'CREATED ORDER 1',
      'UPDATED SKU 1',
      'CREATED ALBUM 4',
      'DELETED ALBUM 4',
    ]);
});

test('a reaction writes as the system, and one that fails or hangs costs no write and no later change', async () => {
  async function onChange({ subject, restId, nodeId }, { run }) {
    if (subject !== 'ALBUM') return;
    if (restId === '1') throw new Error('down');
    if (restId === '2') await new Promise(() => {});
    await run('mutation ($title: String!) { articleCreate(input: { title: $title }) { userErrors { code } } }', {
      title: nodeId,
    });
  }
  const { editor, ...shop } = await openSecuredShop({ handleTimeout: 2, extend: { name: 'writer', onChange } });
  for (const _ of [1, 2]) await editor.create('Album');
  const { id } = await editor.create('Album');
  await expect.poll(async () => (await shop.ask('{ articles { nodes { title } } }')).nodes).toEqual([{ title: id }]);
});

test('two servers on one database hand over each change once, to each extension', async () => {
  const [shared, own] = [listener('shared'), listener('own')];
  const first = await openShop({ extend: [shared.extend, own.extend] });
  const second = await openShop({ place: first.place, extend: shared.extend });
  await Promise.all(times(60, (index) => [first, second][index % 2].create('Album')));
  const all = times(60, (index) => `CREATED ALBUM ${index + 1}`);
  await expect.poll(() => [shared.heard, own.heard]).toEqual([all, all]);
  await Promise.all([first.close(), second.close()]);
  expect(shared.heard).toEqual(all);
});

test('a reaction goes on where it stopped, after an import and a restore too', async () => {
  const { heard, extend } = listener();
  const shop = await openShop({ extend });
  const { place } = shop;
  await shop.create('Album');
  await expect.poll(() => heard).toHaveLength(1);
  await shop.close();
  await gimlet(['import', 'albums', '-'], { place, input: 'id,title,price\n7,Imported,1' });
  const [backup, restored] = [join(scratchFolder(), 'backup'), await newPlace()];
  await gimlet(['backup', backup], { place });
  expect((await gimlet(['restore', backup], { place: restored })).status).toBe(0);
  await openShop({ place: restored, extend });
  await expect.poll(() => heard).toEqual(['CREATED ALBUM 1', 'CREATED ALBUM 7']);
});

test('after a crash, the change that was in hand comes again', async () => {
  const cwd = folderWith({
    'crash.mjs': `export default { name: 'listener', onChange({ restId }) { if (restId === '1') process.kill(process.pid, 'SIGKILL'); } };`,
  });
  const crashing = await spawnShop({ cwd, args: ['--extend', 'crash.mjs'] });
  await crashing.create('Album');
  await expect.poll(() => crashing.child.signalCode).toBe('SIGKILL');
  const { heard, extend } = listener();
  // Past the dead process's lease.
  const clock = stoppedClock(new Date(Date.now() + 60_000).toISOString());
  await openShop({ place: crashing.place, clock, extend });
  await expect.poll(() => heard).toEqual(['CREATED ALBUM 1']);
});

test('a reaction that was away for longer than the log lasts goes on from what is left', async () => {
  const [clock, { heard, extend }] = [stoppedClock(), listener()];
  const first = await openShop({ clock, extend });
  const { place } = first;
  await first.close();
  const between = await openShop({ place, clock });
  for (const days of [0, 8]) {
    clock.advance(days * 86_400);
    await between.create('Album');
  }
  // A start prunes the log.
  await (await openShop({ place, clock })).close();
  await openShop({ place, clock, extend });
  await expect.poll(() => heard).toEqual(['CREATED ALBUM 2']);
});

test('a reaction waits for a busy database, but is not repeated once it has written', async () => {
  const calls = [];
  const ADD = 'mutation { todoCreate(input: { title: "a" }) { todo { id } } }';
  async function onChange({ subject, restId }, { run }) {
    if (subject !== 'ALBUM') return;
    calls.push(restId);
    const unlock = calls.length === 1 ? await shop.place.lock() : undefined;
    await run(ADD).finally(unlock);
    throw new GraphQLError('Down', { extensions: { code: 'UNAVAILABLE', retryAfter: 1 } });
  }
  const shop = await openShop({ writeWait: 0.3, extend: { name: 'patient', onChange } });
  await shop.create('Album');
  await expect.poll(async () => (await shop.get('/todos')).json).toHaveLength(1);
  await shop.create('Album');
  await expect.poll(async () => (await shop.get('/todos')).json).toHaveLength(2);
  expect(calls).toEqual(['1', '1', '2']);
});
