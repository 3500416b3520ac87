import { expect, test } from 'vitest';
import { times } from '../support/client.ts';
import { spawnShop } from '../support/program.ts';

test('after SIGKILL among good and failing writes, every acknowledged write is there', async () => {
  const shop = await spawnShop();
  await shop.http('POST', '/albums', { id: 'taken', title: 'First' });
  const acknowledged = [];
  const refused = [];

  const writers = times(16, async (writer) => {
    for (let round = 0; round < 1000; round++) {
      const title = `${writer}-${round}`;
      const doomed = (writer + round) % 3 === 0;
      const reply = await shop.http('POST', '/albums', { id: doomed ? 'taken' : title, title }).catch(() => undefined);
      if (!reply) return;
      expect(reply.status).toBe(doomed ? 409 : 201);
      (doomed ? refused : acknowledged).push(title);
      if (acknowledged.length === 300) shop.stop('SIGKILL');
    }
  });
  await Promise.all(writers);

  const restarted = await spawnShop({ place: shop.place });
  const stored = new Set((await restarted.get('/albums')).json.map(({ title }) => title));
  expect(acknowledged.length).toBeGreaterThanOrEqual(300);
  expect(acknowledged.filter((title) => !stored.has(title))).toEqual([]);
  expect(refused.filter((title) => stored.has(title))).toEqual([]);
  expect(await restarted.ask('{ albums { totalCount } }')).toEqual({ totalCount: stored.size });
});
