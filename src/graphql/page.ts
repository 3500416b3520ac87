import { allOf } from '../db/where.ts';
import { badInput } from './errors.ts';
import type { Keyset, Position } from './keyset.ts';
import type { Limits } from './limits.ts';

export interface PageArgs {
  first?: number | null;
  after?: string | null;
  last?: number | null;
  before?: string | null;
  offset?: number | null;
}

export interface PageQuery<Where> {
  where: Where;
  orderBy: object[];
  take: number;
  skip?: number;
  /** Columns that nothing will read. The type hides them, so that the rows keep their model's type. */
  omit?: object;
}

/** Narrows a Prisma filter to the rows of one page, as the arguments of `findMany`. */
export type Slice = <Where extends object>(where: Where) => PageQuery<Where | object>;

export interface PageSource<Row> {
  /** Whether one statement reads the pages of many parents. */
  isNested?: boolean;
  find(slice: Slice): Promise<Row[]>;
  count(): Promise<number>;
}

interface Window<Row> {
  rows: Row[];
  /** Whether rows between the cursors were left out, at each end. */
  cutAtStart: boolean;
  cutAtEnd: boolean;
}

function checkedSize(name: string, size: number | null | undefined, { maxPageSize }: Limits): number | undefined {
  if (size == null || (size >= 0 && size <= maxPageSize)) return size ?? undefined;
  throw badInput(`${name} must be from 0 to ${maxPageSize} (GIMLET_MAX_PAGE_SIZE), not ${size}.`);
}

/** A page as the Relay specification defines it. Each part is read only if it is asked for. */
export class Page<Row extends { id: number }> {
  private readonly first: number | undefined;
  private readonly last: number | undefined;
  private readonly after: Position | undefined;
  private readonly before: Position | undefined;
  private readonly offset: number;
  private loaded: Promise<Window<Row>> | undefined;
  private counted: Promise<number> | undefined;

  constructor(
    readonly keyset: Keyset<Row>,
    private readonly source: PageSource<Row>,
    args: PageArgs,
    limits: Limits,
    private readonly omit: object,
  ) {
    this.first = checkedSize('first', args.first, limits);
    this.last = checkedSize('last', args.last, limits);
    this.after = args.after == null ? undefined : keyset.positionOf(args.after, 'after');
    this.before = args.before == null ? undefined : keyset.positionOf(args.before, 'before');
    this.offset = args.offset ?? 0;
    if (this.first === undefined && this.last === undefined) {
      if (this.before && !this.after) this.last = limits.pageSize;
      else this.first = limits.pageSize;
    }
    if (this.offset < 0) throw badInput('offset must not be negative.');
    if (this.offset > 0 && (this.after || this.before || this.last !== undefined)) {
      throw badInput('offset works only with first, not with after, before or last.');
    }
  }

  async rows(): Promise<Row[]> {
    return (await this.window()).rows;
  }

  totalCount(): Promise<number> {
    this.counted ??= this.source.count();
    return this.counted;
  }

  async cursorAt(index: 0 | -1): Promise<string | null> {
    const row = (await this.rows()).at(index);
    return row ? this.keyset.cursorOf(row) : null;
  }

  async hasNextPage(): Promise<boolean> {
    return this.first === undefined ? this.existsFrom(this.before, true) : (await this.window()).cutAtEnd;
  }

  async hasPreviousPage(): Promise<boolean> {
    if (this.last !== undefined) return (await this.window()).cutAtStart;
    if (this.offset > 0) return (await this.find([{}], true, 1)).length > 0;
    return this.existsFrom(this.after, false);
  }

  private window(): Promise<Window<Row>> {
    this.loaded ??= this.load();
    return this.loaded;
  }

  private async load(): Promise<Window<Row>> {
    const { first, last, keyset } = this;
    const forward = first !== undefined;
    const [start, end] = forward ? [this.after, this.before] : [this.before, this.after];
    const seeks = start ? keyset.seeks(start, forward) : [{}];
    const filters = end ? seeks.map((seek) => ({ AND: [seek, keyset.past(end, !forward)] })) : seeks;
    // One row more than the page shows whether there are others.
    const found = await this.find(filters, forward, Math.max(first ?? 0, last ?? 0) + 1, this.offset);
    keyset.notice(found);
    const kept = forward ? found.slice(0, first) : found.toReversed();
    return {
      rows: last === undefined ? kept : kept.slice(Math.max(0, kept.length - last)),
      cutAtStart: last !== undefined && found.length > last,
      cutAtEnd: first !== undefined && found.length > first,
    };
  }

  private async existsFrom(position: Position | undefined, forward: boolean): Promise<boolean> {
    if (!position) return false;
    return (await this.find(this.keyset.seeks(position, forward, true), forward, 1)).length > 0;
  }

  private async find(filters: object[], forward: boolean, take: number, skip = 0): Promise<Row[]> {
    const orderBy = this.keyset.orderBy(forward);
    let rows: Row[] = [];
    for (const filter of filters) {
      const more = await this.source.find((where) => ({
        where: allOf(where, filter),
        orderBy,
        take,
        skip: skip || undefined,
        omit: this.omit,
      }));
      // A row may have moved from the first filter to the second in between.
      rows = rows.length === 0 ? more : [...rows, ...more.filter(({ id }) => !rows.some((row) => row.id === id))];
      if (rows.length >= take) break;
    }
    return rows;
  }
}
