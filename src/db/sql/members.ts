import type { Client, Table } from '../models.ts';
import { aliased, all, conditionsOf, type Source } from './conditions.ts';
import { type Dialect, empty, join, type Picking, quoted, raw, type Sql, sql } from './dialect.ts';

export type ParentKey = number | string;

/** How the rows of one table belong to those of another. */
export interface Relation {
  parent: [table: Table, key: string];
  /** The column that holds the parent's key: the link's, or without one the member's own. */
  column: string;
  /** `copies` has the link's columns that repeat a member's, `id` at least. A page that is sorted by them can seek. */
  link?: { table: Table; copies: Record<string, string> };
}

export interface Narrowing {
  where: object;
  /** A further filter that is slow for each row, so that it must not run again for each link. */
  costly?: object;
}

/**
 * The rows of a table that a filter keeps, for many parents in one statement. For a page of each parent, Prisma would
 * read all of their rows and cut the pages afterwards.
 */
export class Members {
  readonly column: Source['column'];
  /** The parent's key. Without a relation, all rows have the one parent ''. */
  readonly parent: Sql;
  private readonly conditions: Sql[];
  private readsMember = false;

  constructor(
    private readonly dialect: Dialect,
    private readonly table: Table,
    { where, costly = {} }: Narrowing,
    private readonly relation?: Relation,
  ) {
    const link = relation?.link;
    this.column = (name) => {
      const copy = link?.copies[name];
      this.readsMember ||= !copy;
      return copy ? sql`link.${quoted(copy)}` : sql`own.${quoted(name)}`;
    };
    this.parent = relation ? sql`${raw(link ? 'link' : 'own')}.${quoted(relation.column)}` : sql`''`;
    const own = { dialect, table, column: this.column };
    this.conditions = conditionsOf(own, where);
    const slow = conditionsOf(aliased(dialect, table, 'tried'), costly);
    if (slow.length === 0) return;
    const found = sql`SELECT "id" FROM ${dialect.table(table)} tried WHERE ${all(slow)}`;
    this.conditions.push(dialect.isAmongFound?.(this.column('id'), found) ?? all(conditionsOf(own, costly)));
  }

  /** The FROM and WHERE of a statement about these parents' members. Name its columns first. */
  of(keys: ParentKey[], joined: Sql = empty): Sql {
    return this.source(this.relation ? this.dialect.isAmong(this.parent, keys) : sql`TRUE`, joined);
  }

  async counts(client: Client, keys: ParentKey[]): Promise<Map<string, number>> {
    const rows = await client.$queryRaw<{ parent: unknown; n: bigint }[]>`
      SELECT ${this.parent} AS parent, count(*) AS n ${this.of(keys)} GROUP BY 1`;
    return new Map(rows.map(({ parent, n }) => [String(parent), Number(n)]));
  }

  /** The same page of each parent, in order. `value` is that of the first column in `orderBy`. */
  async pages(
    client: Client,
    keys: ParentKey[],
    { orderBy, take, skip = 0 }: { orderBy: object[]; take: number; skip?: number },
  ): Promise<{ parent: string; id: number; value: unknown }[]> {
    const { dialect, relation } = this;
    if (!relation) throw new Error('Only a relation has parents');
    const sorts = orderBy.flatMap(Object.entries);
    const order = (column: Source['column']): Sql =>
      join(sorts.map(([name, direction]) => sql`${column(name)} ${raw(direction === 'asc' ? 'ASC' : 'DESC')}`));
    const shown = aliased(dialect, this.table, 'shown').column;
    const [id, sorted] = [this.column('id'), order(this.column)];
    const picking: Omit<Picking, 'keys'> = {
      table: dialect.table(this.table),
      parents: dialect.table(relation.parent[0]),
      key: quoted(relation.parent[1]),
      pick: (key, columns = empty) =>
        sql`SELECT ${columns} ${id} AS "id" ${this.source(sql`${this.parent} = ${key}`)}
          ORDER BY ${sorted} LIMIT ${take} OFFSET ${skip}`,
    };
    const { parentsAtOnce = keys.length } = dialect;
    let rows: { parent: unknown; id: unknown; value: unknown }[] = [];
    for (let start = 0; start < keys.length; start += parentsAtOnce) {
      const { parent, source } = dialect.picked({ ...picking, keys: keys.slice(start, start + parentsAtOnce) });
      rows = rows.concat(
        await client.$queryRaw<typeof rows>`
          SELECT ${parent} AS parent, shown."id", ${shown(sorts[0]?.[0] ?? 'id')} AS value ${source} ORDER BY ${order(shown)}`,
      );
    }
    return rows.map(({ parent, id, value }) => ({ parent: String(parent), id: Number(id), value }));
  }

  private source(ofParents: Sql, joined: Sql = empty): Sql {
    const { table } = this.dialect;
    const link = this.relation?.link;
    const own = sql`${table(this.table)} own`;
    const member = this.readsMember ? sql`JOIN ${own} ON own."id" = ${this.column('id')}` : empty;
    const tables = link ? sql`${table(link.table)} link ${member}` : own;
    return sql`FROM ${tables} ${joined} WHERE ${all([ofParents, ...this.conditions])}`;
  }
}
