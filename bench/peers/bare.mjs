// node:http and better-sqlite3 with nothing between them: the limit for one query in each request.
import { createServer } from 'node:http';
import Sqlite from 'better-sqlite3';

const [port, file] = process.argv.slice(2);
const db = new Sqlite(file);
const SELECT = 'SELECT restId AS id, title, artist, price / 100.0 AS price FROM Album';
const one = db.prepare(`${SELECT} WHERE restId = ?`);
const page = db.prepare(`${SELECT} ORDER BY createdAt, Album.id LIMIT ? OFFSET ?`);

createServer(({ url }, response) => {
  const [, number, size] = /page=(\d+)&page_size=(\d+)/.exec(url) ?? [];
  const body = size ? page.all(Number(size), (number - 1) * size) : one.get(url.slice('/albums/'.length));
  response.setHeader('content-type', 'application/json').end(JSON.stringify(body, null, 4));
}).listen(Number(port), '127.0.0.1');
