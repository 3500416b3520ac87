import type { Logger } from 'pino';
import type { Database } from '../db/database.ts';
import { endOfTurn, Merger } from '../db/merger.ts';
import type { Client } from '../db/models.ts';
import { CodedError, tooComplex } from './errors.ts';
import type { Limits } from './limits.ts';
import type { Viewer } from './viewer.ts';

/** What the features keep for as long as a server runs. They declare their own members. */
// biome-ignore lint/suspicious/noEmptyInterface: a type alias could not be extended from another file
export interface Services {}

/** What a write needs, whether a resolver or a command calls it. */
export interface Store {
  db: Database;
  limits: Limits;
  uploadFolder: string;
  now(): Date;
}

/** What all the requests of one server share. */
export interface Environment extends Store {
  log: Logger;
  services: Services;
}

/** Who is asking, over whatever transport. */
export interface Caller {
  requestId: string;
  address(): string;
  /** Checks the credential against the database as it is now. */
  identify(): Promise<Viewer>;
  hasLeft(): boolean;
}

/** Shorter texts are bounded by the limit on nodes. */
const LONG_TEXT = 500;

/** The characters of the long texts in a query's result. */
function longTextIn(value: unknown): number {
  if (typeof value === 'string') return value.length > LONG_TEXT ? value.length : 0;
  if (typeof value !== 'object' || value === null || value instanceof Error) return 0;
  let length = 0;
  for (const part of value instanceof Map ? value.values() : Object.values(value)) length += longTextIn(part);
  return length;
}

/** One operation's view of the server. */
export class Context implements Environment {
  readonly db: Database;
  readonly limits: Limits;
  readonly uploadFolder: string;
  readonly now: () => Date;
  readonly log: Logger;
  readonly services: Services;
  /** When the clock alone may change this result, in epoch milliseconds. */
  freshUntil = Number.POSITIVE_INFINITY;
  /** The names of the fields that the operation selects anywhere, if that is known. */
  fieldNames: Set<string> | undefined;
  private readonly startedAt = performance.now();
  private lastRead: Promise<unknown> | undefined;
  private mergers: Map<string, unknown> | undefined;
  private textRead = 0;
  private textReturned = 0;
  private cancelled = false;

  constructor(
    environment: Environment,
    readonly caller: Caller,
    readonly viewer: Viewer,
  ) {
    this.db = environment.db;
    this.limits = environment.limits;
    this.uploadFolder = environment.uploadFolder;
    this.now = environment.now;
    this.log = environment.log;
    this.services = environment.services;
  }

  /** The same caller with a new allowance, for the next page or event of a stream. */
  renewed(): Context {
    return new Context(this, this.caller, this.viewer);
  }

  /** Whether nobody waits for this operation any more. */
  get abandoned(): boolean {
    return this.cancelled || this.caller.hasLeft();
  }

  cancel(): void {
    this.cancelled = true;
  }

  expireAt(time: Date): void {
    this.freshUntil = Math.min(this.freshUntil, time.getTime());
  }

  /** Stops an operation that is out of time. Work that has begun is never cut short, so an answer is always true. */
  checkTime(): void {
    const { handleTimeout } = this.limits;
    if (performance.now() - this.startedAt <= handleTimeout * 1000) return;
    throw new CodedError('UNAVAILABLE', `The request took more than ${handleTimeout} s (GIMLET_HANDLE_TIMEOUT).`);
  }

  /** An operation's queries run one at a time, so that it can be stopped and cannot crowd out others. */
  read<T>(query: (client: Client) => Promise<T>): Promise<T> {
    const run = async (): Promise<T> => {
      if (this.abandoned) throw new CodedError('UNAVAILABLE', 'The client has left.');
      this.checkTime();
      // Text that is read costs memory and time even if the answer leaves it out.
      this.checkSize(this.textRead, 'The operation would read');
      const found = await query(this.db.reader);
      this.textRead += longTextIn(found);
      return found;
    };
    // Waiting for the turn's end also runs all requests' queries back to back, which the processor's caches reward.
    const result = (this.lastRead?.then(endOfTurn, endOfTurn) ?? endOfTurn()).then(run);
    this.lastRead = result;
    return result;
  }

  /** Reads a relation for all of this operation's parents at once. Calls with the same `name` share one query. */
  readFor<Value>(
    name: string,
    parentId: number,
    query: (client: Client, parentIds: number[]) => Promise<Map<number, Value>>,
  ): Promise<Value | undefined> {
    this.mergers ??= new Map();
    let merger = this.mergers.get(name) as Merger<number, Value> | undefined;
    if (!merger) {
      merger = new Merger((ids) => this.read((client) => query(client, ids)));
      this.mergers.set(name, merger);
    }
    return merger.load(parentId);
  }

  /** Counts a long text against the size of the answer, which aliases could otherwise multiply. */
  metered(text: string): string {
    this.textReturned += text.length;
    this.checkSize(this.textReturned, 'The answer would hold');
    return text;
  }

  private checkSize(length: number, subject: string): void {
    const { maxAnswer } = this.limits;
    if (length <= maxAnswer) return;
    throw tooComplex(`${subject} more than ${maxAnswer} characters (GIMLET_MAX_ANSWER). Ask for less at once.`);
  }
}
