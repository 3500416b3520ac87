import { expect, test } from 'vitest';
import { times } from '../support/client.ts';
import { newPlace } from '../support/place.ts';
import { gimlet, spawnShop } from '../support/program.ts';
import { openShop } from '../support/shop.ts';

/** A new connection for each request, so that the workers take turns. */
const FRESH = { connection: 'close' };

const isRunning = (pid) => {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
};

test("workers share one port, see each other's writes, are replaced, and stop together", async () => {
  const shop = await spawnShop({ args: ['--sample', '--workers', '2'] });
  const pids = () => [...new Set(shop.logs().map(({ pid }) => pid))];
  for (const price of times(6, (index) => index)) {
    await shop.http('PATCH', '/albums/1', { price }, FRESH);
    const { json } = await shop.get('/albums', { ...FRESH, via: 'a visitor, whose reads are cached' });
    expect(json.map((album) => album.price)).toEqual([price, 17.99, 39.99]);
  }
  await expect.poll(pids).toHaveLength(2);

  process.kill(pids()[0], 'SIGKILL');
  // Until Node knows of the death, it may hand a connection to the dead worker.
  await expect.poll(() => shop.output.stderr).toContain('ended');
  await expect.poll(() => shop.get('/ping', FRESH).then(pids)).toHaveLength(3);
  expect(await shop.stop()).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^Worker \d ended \(SIGKILL\).*\n$/),
  });
  expect(pids().filter(isRunning)).toEqual([]);
});

test('workers end with a supervisor that is killed', async () => {
  const shop = await spawnShop({ args: ['--workers', '2'] });
  // The pipes close only once the workers have gone too.
  await shop.stop('SIGKILL');
  await expect(shop.get('/ping')).rejects.toMatchObject({ code: 'ECONNREFUSED' });
});

test('a failure to start is reported once', async () => {
  const { port } = new URL((await openShop()).url);
  expect(await gimlet(['serve', '--workers', '3', '--port', port], { place: await newPlace() })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^Port \d+ is already in use[^\n]*\n$/),
  });
});
