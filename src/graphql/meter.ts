import type { Allowance, Hold } from './allowance.ts';
import { tooComplex } from './errors.ts';
import type { Limits } from './limits.ts';

/** The most characters that one statement may be able to load. */
export const MAX_READ = 6_000_000;

/** Shorter texts are bounded by the limit on nodes. */
const LONG_TEXT = 500;

/** The characters of the long texts in a query's result. */
function longTextIn(value: unknown): number {
  if (typeof value === 'string') return value.length > LONG_TEXT ? value.length : 0;
  if (typeof value !== 'object' || value === null) return 0;
  let length = 0;
  for (const part of value instanceof Map ? value.values() : Object.values(value)) length += longTextIn(part);
  return length;
}

/** Counts the text that one operation reads and returns: against its own limit, and against its caller's memory. */
export class Meter {
  /** The characters of the texts in the answer so far. */
  returned = 0;
  private read = 0;
  private hold: Hold | undefined;
  private isClosed = false;

  constructor(
    private readonly limits: Limits,
    private readonly allowance: Allowance,
  ) {}

  /** Text that is read costs memory and time even if the answer leaves it out. */
  check(): void {
    const { maxAnswer } = this.limits;
    if (this.read <= maxAnswer && this.returned <= maxAnswer) return;
    const subject = this.returned > maxAnswer ? 'The answer would hold' : 'The operation would read';
    throw tooComplex(`${subject} more than ${maxAnswer} characters (GIMLET_MAX_ANSWER). Ask for less at once.`);
  }

  readonly countRead = <T>(found: T): T => {
    const length = longTextIn(found);
    this.read += length;
    if (length > 0) this.held()?.add(length);
    return found;
  };

  /** Aliases could multiply a long text. */
  countReturned(text: string): string | Promise<string> {
    this.returned += text.length;
    if (this.returned > this.limits.maxAnswer) this.check();
    return (
      (text.length > LONG_TEXT &&
        this.held()
          ?.take(text.length)
          ?.then(() => text)) ||
      text
    );
  }

  /** Runs a read once the caller has room for the most that it could load. */
  async withRoomFor<T>(size: number, read: () => Promise<T>): Promise<T> {
    await this.held()?.take(size);
    try {
      return await read();
    } finally {
      this.hold?.add(-size);
    }
  }

  /** Counts the operation's text as an answer that waits for its client, until the returned hold is closed. */
  handOver(): Hold | undefined {
    const output = this.hold && this.allowance.hold('output');
    output?.add(this.returned);
    return output;
  }

  close(): void {
    this.isClosed = true;
    // By then the answer has been written out, and counts for itself.
    const { hold } = this;
    if (hold) setImmediate(() => hold.close());
  }

  private held(): Hold | undefined {
    if (!this.isClosed) this.hold ??= this.allowance.hold('work');
    return this.hold;
  }
}
