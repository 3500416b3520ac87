import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startServer } from '../src/index.ts';
import { clientOf } from './support/client.ts';
import { scratchFolder } from './support/place.ts';

async function start(options) {
  const server = await startServer(options);
  onTestFinished(server.close);
  return { ...clientOf(server.url), ...server };
}

test('each server has data of its own, whatever the environment says, and leaves nothing behind', async () => {
  const temporary = scratchFolder();
  vi.stubEnv('TMPDIR', temporary).stubEnv('GIMLET_ACCESS', 'secured');
  onTestFinished(vi.unstubAllEnvs);
  const [sampled, empty] = await Promise.all([start({ sample: true }), start()]);
  await empty.create('Album');
  expect([(await sampled.get('/albums')).json.length, (await empty.get('/albums')).json.length]).toEqual([3, 1]);
  await expect(startServer({ maxPageSize: 0 })).rejects.toThrow('GIMLET_MAX_PAGE_SIZE must be');

  expect(readdirSync(temporary)).toHaveLength(2);
  await Promise.all([sampled.close(), empty.close()]);
  expect(readdirSync(temporary)).toEqual([]);
  await expect(fetch(empty.url)).rejects.toThrow();
});

test('a data folder that the caller names is kept', async () => {
  const dataDir = scratchFolder();
  await (await start({ dataDir, sample: true })).close();
  expect((await (await start({ dataDir })).get('/albums')).json).toHaveLength(3);
});
