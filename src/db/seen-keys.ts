import { Sqlite } from './sqlite/library.ts';

/** A set that spills to a temporary file, so that its memory does not grow with an import's size. */
export class SeenKeys {
  private readonly connection = new Sqlite('').exec(
    'CREATE TABLE seen (key TEXT PRIMARY KEY, line INTEGER) WITHOUT ROWID; BEGIN',
  );
  private readonly insert = this.connection.prepare<[string, number]>('INSERT OR IGNORE INTO seen VALUES (?, ?)');
  private readonly select = this.connection.prepare<[string], number>('SELECT line FROM seen WHERE key = ?').pluck();

  /** Records a key. If it was there already, returns the line that it came from. */
  add(key: string, line: number): number | undefined {
    return this.insert.run(key, line).changes > 0 ? undefined : this.select.get(key);
  }

  has(key: string): boolean {
    return this.select.get(key) !== undefined;
  }

  close(): void {
    this.connection.close();
  }
}
