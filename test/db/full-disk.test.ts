import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { sqlitePlace } from '../support/place.ts';
import { spawnShop } from '../support/program.ts';

// A limit on the size of the server's files stands in for a full disk.
test.skipIf(spawnSync('prlimit', ['--version']).error)(
  'on a full disk SQLite refuses writes clearly, serves reads, and recovers',
  async () => {
    const shop = await spawnShop({ place: sqlitePlace() });
    const limitFiles = (size) => expect(spawnSync('prlimit', ['--pid', shop.pid, `--fsize=${size}:`]).status).toBe(0);
    const write = () => shop.http('POST', '/articles', { title: 'Long', content: '~'.repeat(100_000) });
    const count = async () => (await shop.ask('{ articles(filter: { search: "long" }) { totalCount } }')).totalCount;

    limitFiles(1_000_000);
    const replies = [];
    for (let tries = 0; tries < 12; tries++) replies.push(await write());
    const saved = replies.filter(({ status }) => status === 200).length;
    expect(saved).toBeGreaterThan(0);
    expect(replies.at(-1)).toMatchObject({ status: 503, json: { data: [expect.stringContaining('disk is full')] } });
    expect(await count()).toBe(saved);

    limitFiles('unlimited');
    expect([(await write()).status, await count()]).toEqual([200, saved + 1]);
  },
);
