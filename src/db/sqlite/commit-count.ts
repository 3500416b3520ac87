import type { Connection } from './library.ts';

/** Counts commits, so that one by another program is noticed. SQLite tells only whether others have made any. */
export class CommitCount {
  private count = 0;
  private seen: unknown;
  private readonly othersVersion: () => unknown;

  constructor(writer: Connection) {
    const statement = writer.prepare('PRAGMA data_version').pluck();
    this.othersVersion = () => statement.get();
  }

  addOwn(): void {
    this.count++;
  }

  atLeast(): number {
    const version = this.othersVersion();
    if (version !== this.seen) this.count++;
    this.seen = version;
    return this.count;
  }
}
