import type { ExecutionResult } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Context } from './context.ts';
import type { Variables } from './cost.ts';
import type { Operation } from './documents.ts';
import type { Freshness } from './freshness.ts';

interface Entry {
  result: ExecutionResult;
  revision: number | undefined;
  freshness: Freshness;
}

/** In characters of JSON. An entry takes a few times that in memory. */
const CAPACITY = 8_000_000;
const ENTRY_OVERHEAD = 300;

const texts = new WeakMap<ExecutionResult, string>();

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
 * It is exact: an entry is served only while no process has committed anything since before it was read.
 */
export class ResultCache {
  private readonly entries = new LRUCache<string, Entry>({ maxSize: CAPACITY, maxEntrySize: CAPACITY / 20 });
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
    const revision = await context.db.revision();
    const entry = this.entries.get(key);
    if (entry && entry.revision === revision && entry.freshness.lastsPast(context.now())) {
      context.freshness.endWith(entry.freshness);
      return entry.result;
    }

    const result = await run();
    if (!result.errors && context.freshness.lastsPast(context.now())) {
      const text = JSON.stringify(result);
      texts.set(result, text);
      this.entries.set(
        key,
        { result, revision, freshness: context.freshness },
        { size: key.length + text.length + ENTRY_OVERHEAD },
      );
    }
    return result;
  }
}
