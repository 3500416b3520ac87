import type { Logger } from 'pino';
import type { Database } from '../db/database.ts';
import type { Allowance } from './allowance.ts';
import type { Batch } from './batch.ts';
import { Deadline } from './deadline.ts';
import type { Environment, Services } from './environment.ts';
import { Freshness } from './freshness.ts';
import type { Limits } from './limits.ts';
import { Loader } from './loader.ts';
import { Meter } from './meter.ts';
import { ALL_NAMES } from './selected-names.ts';
import type { Caller, Viewer } from './viewer.ts';

const OWN = Symbol('context');

/** One operation's view of the server. It only holds the parts that do the work. */
export class Context implements Environment {
  db: Database;
  readonly limits: Limits;
  readonly uploads: Environment['uploads'];
  readonly uploadFolder: string;
  readonly now: () => Date;
  readonly log: Logger;
  readonly prefix: string;
  readonly siteUrl: () => string;
  readonly services: Services;

  readonly deadline: Deadline;
  readonly meter: Meter;
  readonly loader: Loader;
  readonly freshness = new Freshness();
  /** The executor narrows it to the operation's own. */
  selectedNames = ALL_NAMES;
  /** The response keys of the mutation fields that have been saved. */
  readonly saved: string[] = [];
  /** How many writes the caller's rate limit has counted. The request itself pays for the first. */
  paidWrites = 1;
  /** Whether its writes wait for one another, to be saved as one. */
  isAtomic = false;
  /** Yoga's context, where plugins run. They expect resolvers to get that one. */
  outer: object | undefined;

  constructor(
    environment: Environment,
    readonly caller: Caller,
    readonly viewer: Viewer,
    readonly allowance: Allowance,
    /** The operation that this one is a step of. They share their time, their text and their turns. */
    readonly parent?: Context,
  ) {
    this.db = environment.db;
    this.limits = environment.limits;
    this.uploads = environment.uploads;
    this.uploadFolder = environment.uploadFolder;
    this.now = environment.now;
    this.log = environment.log;
    this.prefix = environment.prefix;
    this.siteUrl = environment.siteUrl;
    this.services = environment.services;
    this.deadline = new Deadline(this.limits, caller, parent?.deadline.startedAt);
    this.meter = parent?.meter ?? new Meter(this.limits, allowance);
    this.loader = new Loader(this.db, viewer, this.deadline, this.meter, parent?.loader);
  }

  /** The same caller with new parts, for the next page or event of a stream. */
  renewed(): Context {
    const next = new Context(this, this.caller, this.viewer, this.allowance);
    return Object.assign(next, { outer: this.outer, paidWrites: this.paidWrites });
  }

  /** From now on, all that the operation reads is added to its freshness. */
  noteReads(): void {
    this.db = this.db.noting(this.freshness.reads);
    this.loader.db = this.db;
  }

  gatherWritesIn(batch: Batch): void {
    this.db = batch.db;
    this.isAtomic = true;
  }

  /** What to execute with. Yoga's context is pointed at this one, for `contextIn` to find. */
  enter(): object {
    return this.outer ? Object.assign(this.outer, { [OWN]: this }) : this;
  }

  /** Stops whatever is left of the operation, and gives its memory back to the caller. */
  finish(): void {
    this.deadline.close();
    this.loader.close();
    if (!this.parent) this.meter.close();
  }
}

export function contextIn(value: object): Context {
  return Reflect.get(value, OWN) ?? value;
}
