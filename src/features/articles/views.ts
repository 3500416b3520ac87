import type { Logger } from 'pino';
import type { Database } from '../../db/database.ts';
import { MAX_INT } from '../../db/models.ts';

const FLUSH_MS = 1000;

/** Counts views in memory, so that reading an article does not wait for a commit. */
export class ViewCounter {
  private readonly unsaved = new Map<number, number>();
  private readonly timer = setInterval(() => void this.flush(), FLUSH_MS).unref();
  private flushing: Promise<void> | undefined;

  constructor(
    private readonly db: Database,
    private readonly log: Logger,
  ) {}

  /** Counts a view, and returns how many of the article's views are not in the database yet. */
  add(articleId: number): number {
    const views = (this.unsaved.get(articleId) ?? 0) + 1;
    this.unsaved.set(articleId, views);
    return views;
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.flushing;
    await this.flush();
  }

  private flush(): Promise<void> {
    this.flushing ??= this.save([...this.unsaved])
      .catch((error) => this.log.warn({ err: error }, 'Article views could not be saved yet'))
      .finally(() => {
        this.flushing = undefined;
      });
    return this.flushing;
  }

  private async save(counts: [articleId: number, views: number][]): Promise<void> {
    if (counts.length === 0) return;
    await this.db.write(async (tx) => {
      for (const [id, views] of counts) {
        await tx.article.updateMany({
          where: { id, views: { lte: MAX_INT - views } },
          data: { views: { increment: views } },
        });
      }
    });
    for (const [id, views] of counts) {
      const since = (this.unsaved.get(id) ?? 0) - views;
      if (since > 0) this.unsaved.set(id, since);
      else this.unsaved.delete(id);
    }
  }
}
