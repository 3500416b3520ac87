import { LRUCache } from 'lru-cache';
import { isStorable, MAX_INT } from '../db/models.ts';
import { badInput } from './errors.ts';
import { MAX_ID_LENGTH } from './ids.ts';
import { MAX_CENTS } from './money.ts';

type SortValue = Date | string | bigint | number;

export interface SortColumn<Row> {
  column: keyof Row & string;
  kind: keyof typeof READERS;
  descending?: boolean;
}

/** A place between rows. It stays valid when the row that it came from is changed or deleted. */
export interface Position {
  value: SortValue;
  id: number;
}

const within = (text: string, min: number, max: number): boolean =>
  /^-?\d{1,15}$/.test(text) && Number(text) >= min && Number(text) <= max;

const readInteger = (text: string): number | undefined => (within(text, 0, MAX_INT) ? Number(text) : undefined);

/** Clients can forge cursors, so each value is checked against its column's range. */
const READERS = {
  id: readInteger,
  count: readInteger,
  text: (text: string) => (isStorable(text) ? text : undefined),
  money: (text: string) => (within(text, 0, Number(MAX_CENTS)) ? BigInt(text) : undefined),
  time: (text: string) => (within(text, Date.UTC(1000), Date.UTC(10000) - 1) ? new Date(Number(text)) : undefined),
};

/** Sort values that have filled a page, such as the time of an import. It only chooses between two ways to seek. */
const crowded = new LRUCache<string, true>({ max: 2000 });
const CROWD = 10;

/** One order of one type: its cursors, and the Prisma filters that seek to them. The id breaks ties. */
export class Keyset<Row extends { id: number }> {
  constructor(
    private readonly name: string,
    readonly sort: SortColumn<Row>,
  ) {}

  cursorOf(row: Row): string {
    const value = row[this.sort.column];
    return Buffer.from(`${this.name}:${row.id}:${value instanceof Date ? value.getTime() : value}`).toString(
      'base64url',
    );
  }

  positionOf(cursor: string, argument: string): Position {
    const decoded = cursor.length > MAX_ID_LENGTH ? '' : Buffer.from(cursor, 'base64url').toString();
    const [, name, idText = '', valueText = ''] = /^(\w+\.\w+):(\d+):(.*)$/s.exec(decoded) ?? [];
    if (name && name !== this.name)
      throw badInput(`${argument} is a cursor of ${name}, but this list is ${this.name}.`);
    const id = readInteger(idText);
    const value = READERS[this.sort.kind](valueText);
    if (id === undefined || value === undefined)
      throw badInput(`${argument} is not a cursor. Use one from an edge or from pageInfo.`);
    return { id, value };
  }

  orderBy(forward: boolean): object[] {
    const direction = this.ascends(forward) ? 'asc' : 'desc';
    return this.sort.kind === 'id' ? [{ id: direction }] : [{ [this.sort.column]: direction }, { id: direction }];
  }

  /** The rows past `position`. With `inclusive`, the row that stands on it too. */
  past({ value, id }: Position, forward: boolean, inclusive = false): object {
    const { column, kind } = this.sort;
    const beyond = this.ascends(forward) ? 'gt' : 'lt';
    const byId = { id: { [inclusive ? `${beyond}e` : beyond]: id } };
    if (kind === 'id') return byId;
    // Without the first bound, the OR alone would scan the index from its start.
    return { [column]: { [`${beyond}e`]: value }, OR: [{ [column]: { [beyond]: value } }, byId] };
  }

  /**
   * The same rows as `past`, as filters to try in turn. Half a table may share one price or view count,
   * and only a filter for the ties alone can seek into them.
   */
  seeks(position: Position, forward: boolean, inclusive = false): object[] {
    const { column, kind } = this.sort;
    if (kind !== 'money' && kind !== 'count' && !crowded.has(this.keyOf(position.value)))
      return [this.past(position, forward, inclusive)];
    const beyond = this.ascends(forward) ? 'gt' : 'lt';
    return [
      { [column]: position.value, id: { [inclusive ? `${beyond}e` : beyond]: position.id } },
      { [column]: { [beyond]: position.value } },
    ];
  }

  /** Learns from the rows of a page whether many share one value. */
  notice(rows: Row[]): void {
    const [one, other] = [rows.at(-1), rows.at(-CROWD)].map((row) => row && this.keyOf(row[this.sort.column]));
    if (one !== undefined && one === other) crowded.set(one, true);
  }

  private keyOf(value: unknown): string {
    return `${this.name}:${value?.valueOf()}`;
  }

  private ascends(forward: boolean): boolean {
    return forward !== Boolean(this.sort.descending);
  }
}
