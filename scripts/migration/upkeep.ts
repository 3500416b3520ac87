import { type Model, rowCounters } from '../models/read.ts';

/** A trigger, an index or a search table, by its name, with the SQL that creates it or drops it. */
export type Parts = Map<string, string>;

/** The names of the parts that the models' tags ask for. Any other trigger was written by hand. */
export const IS_UPKEEP = /_(insert|update|delete)_(count|search)$|Search$/;

export const READ_COUNTERS = `SELECT "name" FROM "Counter" WHERE "name" LIKE 'rows:%' OR "name" LIKE 'restId:%'`;

/** Each with the SQL for its first value. */
export function countersOf(model: Model, textType = 'TEXT'): [name: string, value: string][] {
  const { name, isNumbered, counted } = model;
  const counts = rowCounters(model).map(({ counter, value }): [string, string] => {
    // As text, because PostgreSQL cannot use a new value of an enum before it is committed.
    const filter = value === undefined ? '' : ` WHERE CAST("${counted?.column}" AS ${textType}) = '${value}'`;
    return [counter, `(SELECT count(*) FROM "${name}"${filter})`];
  });
  return isNumbered ? [[`restId:${name}`, '0'], ...counts] : counts;
}

/** What to run before and after Prisma's own SQL, so that the counters and search indexes are as the tags say. */
export function upkeep(
  models: Model[],
  partsOf: (model: Model) => Parts,
  present: { parts: Parts; counters: string[] },
  textType?: string,
): { before: string[]; after: string[] } {
  const counters = new Map(models.flatMap((model) => countersOf(model, textType)));
  const added = [...counters].filter(([name]) => !present.counters.includes(name));
  const removed = present.counters.filter((name) => !counters.has(name));
  const parts: Parts = new Map(models.flatMap((model) => [...partsOf(model)]));
  // A table that is counted in a new way keeps its triggers' names, but not their SQL.
  const recounted = added.flatMap(([name]) => /^rows:(\w+)/.exec(name)?.[1] ?? []);
  const stays = (name: string): boolean =>
    parts.has(name) && present.parts.has(name) && !recounted.includes(name.replace(/_[a-z]+_count$/, ''));
  const changed = (all: Parts): string[] => [...all].flatMap(([name, sql]) => (stays(name) ? [] : sql));
  return {
    before: changed(present.parts),
    after: [
      ...removed.map((name) => `DELETE FROM "Counter" WHERE "name" = '${name}';`),
      ...added.map(([name, value]) => `INSERT INTO "Counter" ("name", "value") VALUES ('${name}', ${value});`),
      ...changed(parts),
    ],
  };
}

export function joined(...sections: string[][]): string {
  const filled = sections.map((statements) => statements.join('\n')).filter(Boolean);
  return filled.length > 0 ? `${filled.join('\n\n')}\n` : '';
}
