// The yardstick for an import: a bare loop into Gimlet's own table, with its indexes and triggers. Usage: DATABASE CSV
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import Sqlite from 'better-sqlite3';

const [file, csv] = process.argv.slice(2);
const db = new Sqlite(file);
const insert = db.prepare(
  'INSERT OR IGNORE INTO Album (restId, title, artist, price, sortTitle, sortArtist, searchText, createdAt, updatedAt) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)',
);
const rows = [];
for await (const line of createInterface(createReadStream(csv))) rows.push(line.split(','));
const now = new Date().toISOString().replace('Z', '+00:00');

const started = performance.now();
db.exec('PRAGMA synchronous = FULL; BEGIN');
for (const [id, title, artist, price] of rows.slice(1)) {
  insert.run(
    id,
    title,
    artist,
    Math.round(price * 100),
    title.toLowerCase(),
    artist.toLowerCase(),
    `${title} ${artist}`.toLowerCase(),
    now,
    now,
  );
}
db.exec('COMMIT').close();
console.log((performance.now() - started) / 1000);
