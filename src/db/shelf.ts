import { deserialize, serialize } from 'node:v8';
import { Sqlite } from './sqlite/library.ts';

/** Values by key and position. They spill to a temporary file, so that memory does not grow with an import's size. */
export class Shelf {
  private readonly connection = new Sqlite('').exec(
    'CREATE TABLE shelf (key TEXT, position INTEGER, value BLOB, PRIMARY KEY (key, position)); BEGIN',
  );
  private readonly insert = this.connection.prepare('INSERT OR IGNORE INTO shelf VALUES (?, ?, ?)');
  private readonly select = this.connection.prepare<[string, number], { position: number; value: Buffer }>(
    'SELECT position, value FROM shelf WHERE key = ? AND position >= ? ORDER BY position LIMIT 1',
  );
  private readonly count = this.connection
    .prepare<[string, number], number>('SELECT count(*) FROM shelf WHERE key = ? AND position < ?')
    .pluck();

  put(key: string, position: number, value: unknown): void {
    this.insert.run(key, position, serialize(value));
  }

  /** A key's values in order, from a position on. */
  *values<Value>(key: string, from = 0): Generator<Value, undefined> {
    for (let row = this.select.get(key, from); row; row = this.select.get(key, row.position + 1))
      yield deserialize(row.value);
  }

  countBefore(key: string, position: number): number {
    return this.count.get(key, position) ?? 0;
  }

  close(): void {
    this.connection.close();
  }
}
