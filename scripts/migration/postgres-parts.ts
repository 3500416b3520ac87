import type { Model } from '../models/read.ts';
import type { Parts } from './upkeep.ts';

type Part = [name: string, sql: string];

function countByFunction(table: string, column: string): string {
  const counter = `"name" = 'rows:${table}:' ||`;
  return `CREATE OR REPLACE FUNCTION "${table}_count"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'UPDATE' THEN
        UPDATE "Counter" SET "value" = "value" - 1 WHERE ${counter} OLD."${column}";
        UPDATE "Counter" SET "value" = "value" + 1 WHERE ${counter} NEW."${column}";
    ELSE
        UPDATE "Counter" SET "value" = "value" + TG_ARGV[0]::int * "groups"."rows"
        FROM (SELECT "${column}" AS "group", count(*) AS "rows" FROM "touched" GROUP BY 1) AS "groups"
        WHERE ${counter} "groups"."group";
    END IF;
    RETURN NULL;
END $$;`;
}

/** Counts move once for each statement, as the first migration's `count_rows` moves them. */
function countParts(table: string, column: string | undefined): Part[] {
  const run = `EXECUTE FUNCTION "${column ? `${table}_count` : 'count_rows'}"`;
  const trigger = (event: string, rows: string, by: number): Part => [
    `${table}_${event}_count`,
    `CREATE TRIGGER "${table}_${event}_count" AFTER ${event.toUpperCase()} ON "${table}" REFERENCING ${rows} TABLE AS "touched"
    FOR EACH STATEMENT ${run}('${by}');`,
  ];
  const always = [trigger('insert', 'NEW', 1), trigger('delete', 'OLD', -1)];
  if (!column) return always;
  const onChange = `${countByFunction(table, column)}
CREATE TRIGGER "${table}_update_count" AFTER UPDATE OF "${column}" ON "${table}"
    FOR EACH ROW WHEN (OLD."${column}" <> NEW."${column}") ${run}();`;
  return [[`${table}_update_count`, onChange], ...always];
}

function searchIndex(table: string): Part {
  const create = `DO $$
BEGIN
    CREATE INDEX "${table}Search" ON "${table}" USING gin ("searchText" gin_trgm_ops);
EXCEPTION WHEN insufficient_privilege OR undefined_object THEN
    RAISE NOTICE 'pg_trgm is not available, so search scans its table';
END $$;`;
  return [`${table}Search`, create];
}

export function postgresParts({ name, counted, isSearched }: Model): Parts {
  return new Map([...(counted ? countParts(name, counted.column) : []), ...(isSearched ? [searchIndex(name)] : [])]);
}
