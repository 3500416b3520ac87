import type { FieldNode, GraphQLResolveInfo } from 'graphql';
import type { LookUp } from '../db/database.ts';
import { groupBy, indexBy } from '../db/merger.ts';
import type { Client, Table } from '../db/models.ts';
import { Members, type Narrowing, type ParentKey, type Relation } from '../db/sql/members.ts';
import { allOf, keyOfArgs } from '../db/where.ts';
import type { Context } from './context.ts';
import { ClientError } from './errors.ts';
import type { StoredRow } from './node.ts';
import type { PageQuery, PageSource } from './page.ts';

/** A count and not a time, since requests with different deadlines may share a read. */
const MAX_ATTEMPTS = 20;

const fieldNumbers = new WeakMap<FieldNode, number>();
let fieldCount = 0;

/** A field of a document has the same arguments for all of its parents, so they can share their statements. */
function numberOf({ fieldNodes: [field] }: GraphQLResolveInfo): number | undefined {
  if (field && !fieldNumbers.has(field)) fieldNumbers.set(field, ++fieldCount);
  return field && fieldNumbers.get(field);
}

export interface NestedList<Row> {
  table: Table;
  /** Without one, the list is all of the table, and has no pages of this kind. */
  relation: Relation | undefined;
  /** With the viewer's visibility. It is called once for each statement, and not for each parent. */
  narrowing(client: Client): Narrowing | Promise<Narrowing>;
  /** Prisma's `findMany`, with the viewer's visibility again, since a row may change between the statements. */
  find(client: Client, ids: number[], omit: object | undefined): Promise<Row[]>;
}

/** One parent's list. All the parents of a field are read together, and only as far as their pages go. */
export class NestedSource<Row extends StoredRow> implements PageSource<Row> {
  readonly isNested = true;

  constructor(
    private readonly context: Context,
    private readonly info: GraphQLResolveInfo,
    private readonly list: NestedList<Row>,
    private readonly parent: ParentKey,
  ) {}

  readonly find: PageSource<Row>['find'] = async (slice) => {
    const page = slice({});
    const read = this.read(keyOfArgs(page), (...args) => this.pagesOf(page, ...args), page.where);
    return (await read) ?? [];
  };

  readonly count = async (): Promise<number> =>
    (await this.read('count', (members, client, keys) => members.counts(client, keys))) ?? 0;

  /** This parent's part of a statement about all of them. The query gives each one's under its key as text. */
  readonly read = <Value>(
    name: string,
    query: (members: Members, client: Client, keys: ParentKey[]) => Promise<Map<string, Value>>,
    bounds: object = {},
  ): Promise<Value | undefined> => {
    const { context, info, list } = this;
    const readAll: LookUp<ParentKey, Value | undefined> = async (client, keys) => {
      const { where, costly = {} } = await list.narrowing(client);
      // A lone parent meets each row once anyway.
      const narrowing =
        keys.length > 1 ? { where: allOf(where, bounds), costly } : { where: allOf(where, bounds, costly) };
      const values = await query(new Members(context.db.dialect, list.table, narrowing, list.relation), client, keys);
      return new Map(keys.map((key) => [key, values.get(String(key))]));
    };
    // A filter may differ from one operation to the next, and a plugin may add one. The name tells neither.
    const isFiltered = info.fieldNodes[0]?.arguments?.some((argument) => argument.name.value === 'filter');
    return context.loader.readFor(
      `${numberOf(info)} ${name}`,
      this.parent,
      readAll,
      isFiltered || context.outer !== undefined,
    );
  };

  private async pagesOf(
    page: PageQuery<object>,
    members: Members,
    client: Client,
    keys: ParentKey[],
    attempt = 1,
  ): Promise<Map<string, Row[]>> {
    const picked = await members.pages(client, keys, page);
    const ids = [...new Set(picked.map(({ id }) => id))];
    const rows = indexBy(ids.length > 0 ? await this.list.find(client, ids, page.omit) : [], ({ id }) => id);
    if (rows.size < ids.length) {
      // A row that has gone in between would cut its page short.
      if (attempt < MAX_ATTEMPTS) return this.pagesOf(page, members, client, keys, attempt + 1);
      throw new ClientError('UNAVAILABLE', 'The list kept changing while it was read. Try again shortly.');
    }
    const [column = 'id'] = Object.keys(page.orderBy[0] ?? {});
    // One that has changed keeps its place.
    function inPlace({ id, value }: (typeof picked)[number]): Row[] {
      const row = rows.get(id);
      return row ? [{ ...row, [column]: typeof Reflect.get(row, column) === 'number' ? Number(value) : value }] : [];
    }
    return new Map([...groupBy(picked, ({ parent }) => parent)].map(([key, some]) => [key, some.flatMap(inPlace)]));
  }
}
