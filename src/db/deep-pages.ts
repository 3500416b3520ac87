import type { Call } from './calls.ts';
import { endOfTurn } from './merger.ts';
import type { Row } from './models.ts';
import { allOf, keyOfArgs, rowsPast } from './where.ts';

/** A nearer page costs less than the second statement would. */
const DEEP = 2000;

type Perform = (call: Call) => Promise<unknown>;

interface PageArgs {
  where?: object;
  orderBy: Record<string, 'asc' | 'desc'>[];
  skip: number;
}

/** A row, and how many rows reach up to it. */
interface Place {
  row?: Row;
  count: number;
}

interface Walker {
  skip: number;
  walk(from: Place): Promise<Place>;
}

/** Whether a call skips far into a list whose order ends with the id. */
export function isDeepPage({ method, args: [args] }: Call): boolean {
  const { skip = 0, orderBy }: Partial<PageArgs> = Object(args);
  return skip >= DEEP && method === 'findMany' && Array.isArray(orderBy) && 'id' in Object(orderBy.at(-1));
}

/**
 * A database reaches a numbered page by walking every row before it. Here it walks the order's index alone, and once
 * for all the pages of a list that are asked for in one turn of the event loop.
 */
export class DeepPages {
  private readonly walks = new Map<string, Walker[]>();

  async find(call: Call, perform: Perform): Promise<unknown> {
    const args = call.args[0] as PageArgs;
    const { where = {}, orderBy, skip } = args;
    const sorts = orderBy.flatMap(Object.entries);
    const after = (row: Row | undefined): object => (row ? allOf(where, rowsPast(sorts, row)) : where);
    const find = (args: object): Promise<Row[]> => perform({ ...call, args: [args] }) as Promise<Row[]>;
    const select = Object.fromEntries(sorts.map(([column]) => [column, true]));

    const { row, count } = await this.join(keyOfArgs([call.table, where, orderBy]), skip, async (from) => {
      if (from.count === skip) return from;
      const [row] = await find({ where: after(from.row), orderBy, select, skip: skip - from.count - 1, take: 1 });
      return row ? { row, count: skip } : from;
    });
    return count === skip ? find({ ...args, where: after(row), skip: undefined }) : [];
  }

  private join(list: string, skip: number, walk: Walker['walk']): Promise<Place> {
    const walkers = this.walks.get(list) ?? [];
    if (walkers.length === 0) void endOfTurn().then(() => this.walkAll(list, walkers));
    this.walks.set(list, walkers);
    return new Promise((resolve, reject) => {
      walkers.push({
        skip,
        walk(from) {
          const reached = walk(from);
          reached.then(resolve, reject);
          // One that fails leaves the others where they were.
          return reached.catch(() => from);
        },
      });
    });
  }

  private async walkAll(list: string, walkers: Walker[]): Promise<void> {
    this.walks.delete(list);
    let place: Place = { count: 0 };
    for (const { walk } of walkers.sort((a, b) => a.skip - b.skip)) place = await walk(place);
  }
}
