import { onTestFinished } from 'vitest';
import { serve } from '../../src/server/server.ts';
import { readSettings } from '../../src/server/settings.ts';
import { openStore } from '../../src/server/store.ts';
import { clientOf } from './client.ts';
import { newPlace } from './place.ts';

/** A real server on a real database, in this process, until the test ends. */
export async function openShop({ place, sample, clock, plain, extend, ...settings } = {}) {
  place ??= await newPlace();
  const options = { sample, plain, extend: extend && [extend].flat(), now: clock?.now };
  const server = await serve(readSettings({ port: 0, logLevel: 'silent', ...place.settings, ...settings }), options);
  onTestFinished(server.close);
  // Or a test that watches statements could take one of the chores' for its own.
  await server.caughtUp;
  return { ...clientOf(server.url), place, close: server.close };
}

export async function openTestStore({ place, ...settings } = {}) {
  place ??= await newPlace();
  const store = await openStore(readSettings({ ...place.settings, ...settings }));
  onTestFinished(() => store.db.close());
  return { ...store, place };
}

/** A clock that moves only when it is told to. */
export function stoppedClock(start = '2030-01-01T00:00:00Z') {
  let time = Date.parse(start);
  return {
    now: () => new Date(time),
    in: (seconds) => new Date(time + seconds * 1000).toISOString(),
    advance(seconds) {
      time += seconds * 1000;
    },
  };
}
