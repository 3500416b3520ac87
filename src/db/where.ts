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

/** Text that is the same for equal arguments of a call. */
export function keyOfArgs(args: unknown): string {
  return JSON.stringify(args, (_, value) => (typeof value === 'bigint' ? `${value}n` : value));
}
