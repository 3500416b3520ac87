import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { findMariaDb, loginOf } from '../support/mariadb.ts';
import { newPlace, scratchFolder } from '../support/place.ts';
import { BIN } from '../support/program.ts';
import { openShop } from '../support/shop.ts';

const MANUAL = readFileSync(new URL('../../docs/gin.md', import.meta.url), 'utf8');

/** As GORM makes them, with what a dump finds hardest. */
const OLD_TABLES = String.raw`
  CREATE TABLE album (id INT AUTO_INCREMENT PRIMARY KEY, title VARCHAR(128), artist VARCHAR(255), price DECIMAL(5, 2)) CHARSET utf8mb4;
  INSERT INTO album VALUES (1, '"Heroes"', 'AC\\DC', 56.99), (7, '唱片 😀', NULL, 0.10);
  CREATE TABLE articles (
    id BIGINT UNSIGNED AUTO_INCREMENT PRIMARY KEY, created_at DATETIME(3), updated_at DATETIME(3), deleted_at DATETIME(3),
    title LONGTEXT, author LONGTEXT, content LONGTEXT, state TINYINT
  ) CHARSET utf8mb4;
  INSERT INTO articles VALUES
    (1, '2026-03-01 09:30:00.250', '2026-03-02 00:00:00', NULL, 'Hours', 'Zoë', 'Open at nine.\nClosed\tSundays. C:\\new', 1),
    (2, '2026-03-01 10:00:00', '2026-03-01 10:00:00', NULL, 'Draft', NULL, '', 0),
    (3, '2026-03-01 11:00:00', '2026-03-01 11:00:00', '2026-03-05 00:00:00', 'Deleted', NULL, 'Gone', 1);
  CREATE TABLE todos (id BIGINT UNSIGNED AUTO_INCREMENT PRIMARY KEY, title LONGTEXT, completed BOOLEAN) CHARSET utf8mb4;
  INSERT INTO todos VALUES (9223372036854775807, 'Dust the shelves', 1)`;

test.skipIf(!findMariaDb('mariadb'))(
  "the manual's move takes a Gin service's tables through the server's own client",
  async () => {
    const [old, place] = [await newPlace(), await newPlace()];
    await old.sql(OLD_TABLES);
    const { host, port, user, password } = loginOf(old.settings.databaseUrl);
    const [, script] = /## From its tables.*?```sh\n(.*?)```/s.exec(MANUAL);
    const prelude = `set -euo pipefail
    gimlet() { "$NODE" "$BIN" "$@"; }
    mariadb() { command mariadb --no-defaults -h ${host} -P ${port} -u ${user} "$@"; }\n`;
    await promisify(execFile)('bash', ['--norc', '-c', prelude + script.replaceAll('old_shop', old.name)], {
      cwd: scratchFolder(),
      env: { PATH: process.env.PATH, NODE: process.execPath, BIN, MYSQL_PWD: password, ...place.env },
    });

    const shop = await openShop({ place });
    expect((await shop.get('/albums')).json).toEqual([
      { id: '1', title: '"Heroes"', artist: 'AC\\DC', price: 56.99 },
      { id: '7', title: '唱片 😀', artist: '', price: 0.1 },
    ]);
    expect((await shop.ask('{ articles { nodes { restId byline content state createdAt } } }')).nodes).toEqual([
      {
        restId: '1',
        byline: 'Zoë',
        content: 'Open at nine.\nClosed\tSundays. C:\\new',
        state: 'PUBLISHED',
        createdAt: '2026-03-01T01:30:00.250Z',
      },
      { restId: '2', byline: '', content: '', state: 'DRAFT', createdAt: '2026-03-01T02:00:00.000Z' },
    ]);
    expect(await shop.ask('{ todos { nodes { restId completed } } }')).toEqual({
      nodes: [{ restId: '9223372036854775807', completed: true }],
    });
    expect(await old.sql('SELECT id FROM articles')).toHaveLength(3);
  },
);
