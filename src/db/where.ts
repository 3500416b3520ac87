import type { Row } from './models.ts';

function isEmpty(condition: unknown): boolean {
  if (typeof condition !== 'object' || condition === null) return condition === undefined;
  return (
    Object.getPrototypeOf(condition) === Object.prototype &&
    Object.values(condition).every((value) => value === undefined)
  );
}

/** Prisma filters as one, without their empty parts. Prisma's time for a query grows with each part. */
export function allOf(...filters: object[]): object {
  const parts: object[] = [];
  function add(filter: object): void {
    for (const [key, condition] of Object.entries(filter)) {
      if (key === 'AND' && Array.isArray(condition)) condition.forEach(add);
      else if (!isEmpty(condition)) parts.push({ [key]: condition });
    }
  }
  filters.forEach(add);
  const merged = Object.assign({}, ...parts);
  return Object.keys(merged).length === parts.length ? merged : { AND: parts };
}

/** A filter for the rows in which any of these columns holds a text without LIKE's wildcards. */
export function naming(text: string, ...columns: string[]): { OR: object[] } {
  return { OR: columns.map((column) => ({ [column]: { contains: text } })) };
}

/** The rows after this one, in an order by one column and the id, or by the id alone. */
export function rowsPast(sorts: [column: string, direction: unknown][], row: Row, inclusive = false): object {
  const [column = 'id', direction] = sorts[0] ?? [];
  const beyond = direction === 'asc' ? 'gt' : 'lt';
  const byId = { id: { [inclusive ? `${beyond}e` : beyond]: row.id } };
  if (column === 'id') return byId;
  // Without the first bound, the OR alone would scan the index from its start.
  return { [column]: { [`${beyond}e`]: row[column] }, OR: [{ [column]: { [beyond]: row[column] } }, byId] };
}

/** Text that is the same for equal arguments of a call. */
export function keyOfArgs(args: unknown): string {
  return JSON.stringify(args, (_, value) => (typeof value === 'bigint' ? `${value}n` : value));
}
