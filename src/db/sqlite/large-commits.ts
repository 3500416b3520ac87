import { statSync } from 'node:fs';
import type { Connection } from './library.ts';

/** In bytes. SQLite moves its log into the database at a quarter of this, so only one large write adds so much. */
const LARGE = 16 * 1024 * 1024;

/** After a large commit, a thread moves the log into the database. That takes longer than the commit itself. */
export class Committer {
  private readonly log: string;
  private sizeAtStart = 0;

  constructor(
    file: string,
    private readonly writer: Connection,
    private readonly onThread: (sql: string) => Promise<unknown>,
  ) {
    this.log = `${file}-wal`;
  }

  begin(): void {
    this.sizeAtStart = this.size;
  }

  async commit(commit: () => void): Promise<void> {
    if (this.size - this.sizeAtStart < LARGE) return commit();
    const pages = this.writer.pragma('wal_autocheckpoint', { simple: true });
    this.writer.pragma('wal_autocheckpoint = 0');
    try {
      commit();
    } finally {
      this.writer.pragma(`wal_autocheckpoint = ${pages}`);
    }
    // The write is durable. If this fails, the next commit moves the log.
    await this.onThread('PRAGMA wal_checkpoint(PASSIVE)').catch(() => {});
  }

  private get size(): number {
    return statSync(this.log, { throwIfNoEntry: false })?.size ?? 0;
  }
}
