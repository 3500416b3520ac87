/** Fetches the values of many keys at once. A key without a value is left out. */
export type Fetch<Key, Value> = (keys: Key[]) => Promise<Map<Key, Value>>;

const MAX_KEYS = 10_000;

let turn: Promise<void> | undefined;

/** Resolves once the requests that have already arrived have been read. It is no timer: an idle server goes straight on. */
export function endOfTurn(): Promise<void> {
  turn ??= new Promise((ended) =>
    setImmediate(() => {
      turn = undefined;
      ended();
    }),
  );
  return turn;
}

/** Resolves once a request that has arrived has had the turns for a look-up, between two long steps of other work. */
export async function afterOthers(): Promise<void> {
  for (let turns = 0; turns < 3; turns++) await endOfTurn();
}

/**
 * Merges the look-ups of one event-loop turn into one fetch. Nothing is kept afterwards, and a fetch
 * starts after all of its callers have asked, so no caller gets a value older than its question.
 */
export class Merger<Key, Value> {
  private batch: { keys: Set<Key>; values: Promise<Map<Key, Value>> } | undefined;

  constructor(private readonly fetch: Fetch<Key, Value>) {}

  load(key: Key): Promise<Value | undefined> {
    if (!this.batch || this.batch.keys.size >= MAX_KEYS) {
      const keys = new Set<Key>();
      const values = endOfTurn().then(() => {
        if (this.batch?.keys === keys) this.batch = undefined;
        return this.fetch([...keys]);
      });
      this.batch = { keys, values };
    }
    this.batch.keys.add(key);
    return this.batch.values.then((values) => values.get(key));
  }
}

export function groupBy<Key, Row>(rows: Row[], keyOf: (row: Row) => Key): Map<Key, Row[]> {
  const groups = new Map<Key, Row[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return groups;
}

export function indexBy<Key, Row>(rows: Row[], keyOf: (row: Row) => Key): Map<Key, Row> {
  return new Map(rows.map((row) => [keyOf(row), row]));
}
