import { ReadSet } from '../db/tracking/read-set.ts';

/** How long a result may be cached: until a time, and until what it read has changed. */
export class Freshness {
  endsAt = Number.POSITIVE_INFINITY;
  private readSet: ReadSet | undefined;

  get reads(): ReadSet {
    this.readSet ??= new ReadSet();
    return this.readSet;
  }

  /** For a resolver whose answer comes from outside the database, and may differ after any write. */
  endAtNextWrite(): void {
    this.reads.addEverything();
  }

  /** For a resolver whose answer the clock alone will change. */
  endAt(time: Date): void {
    this.endsAt = Math.min(this.endsAt, time.getTime());
  }

  endWith(other: Pick<Freshness, 'endsAt'>): void {
    this.endsAt = Math.min(this.endsAt, other.endsAt);
  }

  lastsPast(time: Date): boolean {
    return time.getTime() < this.endsAt;
  }
}
