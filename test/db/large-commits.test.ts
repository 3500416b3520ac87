import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { times } from '../support/client.ts';
import { ON_SERVER } from '../support/place.ts';
import { openTestStore } from '../support/shop.ts';

const MB = 1024 * 1024;

test.skipIf(ON_SERVER)('a large write is moved out of the log, and so are the small ones after it', async () => {
  const { db, place } = await openTestStore();
  let count = 0;
  const write = (megabytes) =>
    db.write(async (tx) => {
      for (const _ of times(megabytes, Number))
        await tx.counter.create({ data: { name: `${++count}`.padEnd(MB / 2, 'x'), value: 0 } });
    });
  const stored = () => statSync(place.file).size / MB;
  await write(40);
  expect(stored()).toBeGreaterThan(20);
  const before = stored();
  for (const _ of times(3, Number)) await write(10);
  expect(stored()).toBeGreaterThan(before + 10);
  expect(await db.reader.counter.count({ where: { name: { endsWith: 'xxx' } } })).toBe(70);
});
