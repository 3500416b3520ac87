import type { ExecutionResult } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Context } from './context.ts';
import type { Variables } from './cost.ts';
import type { Operation } from './documents.ts';

interface Entry {
  result: ExecutionResult;
  /** What it was read from, and the last moment at which all of that was known to hold. */
  marks: string[];
  moment: number;
  endsAt: number;
}

/** In characters of JSON. An entry takes a few times that in memory. */
const CAPACITY = 8_000_000;
const MAX_ENTRY = CAPACITY / 20;
const ENTRY_OVERHEAD = 300;
const MARK_SIZE = 25;
/** A change by hand may pass unnoticed, so nothing is kept for longer. */
const MAX_AGE_MS = 60_000;

const texts = new WeakMap<ExecutionResult, string>();

export const isCached = (result: ExecutionResult): boolean => texts.has(result);

/** A result as JSON, which is kept for as long as the cache keeps the result. */
export function jsonOf(result: ExecutionResult): string {
  return texts.get(result) ?? JSON.stringify(result);
}

/** A result that its taker may change. */
export function unshared(result: ExecutionResult): ExecutionResult {
  const text = texts.get(result);
  return text === undefined ? result : JSON.parse(text);
}

/**
 * Keeps the results of visitors' queries, which are the same for all of them.
 * It is exact: an entry is served only while no process has changed anything that it read.
 */
export class ResultCache {
  private readonly entries = new LRUCache<string, Entry>({
    maxSize: CAPACITY,
    maxEntrySize: MAX_ENTRY,
    ttl: MAX_AGE_MS,
    ttlResolution: 1000,
  });
  private readonly operationIds = new WeakMap<Operation, number>();
  private operationCount = 0;

  async through(
    operation: Operation,
    variables: Variables,
    context: Context,
    run: () => Promise<ExecutionResult>,
  ): Promise<ExecutionResult> {
    if (!this.operationIds.has(operation)) this.operationIds.set(operation, ++this.operationCount);
    const key = `${this.operationIds.get(operation)}${JSON.stringify(variables)}`;
    const { db, freshness } = context;
    const moment = (await db.moment()) ?? 0;
    const entry = this.entries.get(key);
    if (entry && db.commits.holds(entry.marks, entry.moment) && context.now().getTime() < entry.endsAt) {
      entry.moment = moment;
      freshness.endWith(entry);
      return entry.result;
    }
    context.noteReads();
    const result = await run();
    if (!result.errors && context.meter.returned <= MAX_ENTRY && freshness.lastsPast(context.now())) {
      const [text, marks] = [JSON.stringify(result), [...freshness.reads.marks]];
      const size = key.length + text.length + marks.length * MARK_SIZE + ENTRY_OVERHEAD;
      texts.set(result, text);
      this.entries.set(key, { result, marks, moment, endsAt: freshness.endsAt }, { size });
    }
    return result;
  }
}
