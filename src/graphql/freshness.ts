/** How long a result may be cached if nothing is written meanwhile. */
export class Freshness {
  private endsAt = Number.POSITIVE_INFINITY;

  /** For a resolver whose answer the clock alone will change. */
  endAt(time: Date): void {
    this.endsAt = Math.min(this.endsAt, time.getTime());
  }

  endWith(other: Freshness): void {
    this.endsAt = Math.min(this.endsAt, other.endsAt);
  }

  lastsPast(time: Date): boolean {
    return time.getTime() < this.endsAt;
  }
}
