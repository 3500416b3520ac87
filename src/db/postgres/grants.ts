import pg from 'pg';
import { TABLE_NAMES } from '../models.ts';

const OURS = `c.relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = $1)`;

/** Every grant but the owner's, and those that the serving role itself lives on. Row security overrides a grant. */
const STRANGERS = `
  SELECT DISTINCT CASE a.grantee WHEN 0 THEN 'PUBLIC' ELSE a.grantee::regrole::text END AS name
  FROM pg_class c, aclexplode(c.relacl) a
  WHERE ${OURS} AND c.relname = ANY ($2) AND NOT c.relrowsecurity AND a.grantee <> c.relowner
    AND CASE a.grantee WHEN 0 THEN true ELSE pg_has_role(c.relowner, 'USAGE') OR NOT pg_has_role(a.grantee, 'USAGE') END
  ORDER BY 1`;

const OUT_OF_REACH = `
  SELECT c.relname AS name FROM pg_class c
  WHERE ${OURS} AND regexp_replace(c.relname, '_id_seq$', '') = ANY ($2) AND NOT CASE c.relkind
    WHEN 'S' THEN has_sequence_privilege(c.oid, 'USAGE, UPDATE')
    ELSE (SELECT bool_and(has_table_privilege(c.oid, p)) FROM unnest('{SELECT,INSERT,UPDATE,DELETE}'::text[]) p) END
  ORDER BY 1`;

/** Who has too much of Gimlet's tables, or too little. Either may be meant, so neither stops the start. */
export async function doubtsAboutGrants(client: pg.Client, schema: string): Promise<string[]> {
  const names = async (query: string): Promise<string> =>
    (await client.query<{ name: string }>(query, [schema, TABLE_NAMES])).rows.map(({ name }) => name).join(', ');
  const [strangers, outOfReach] = [await names(STRANGERS), await names(OUT_OF_REACH)];
  const all = `IN SCHEMA ${pg.escapeIdentifier(schema)}`;
  return [
    strangers &&
      `Other database roles have rights on Gimlet's tables, which hold password hashes: ${strangers}. For each that should not, run: REVOKE ALL ON ALL TABLES ${all} FROM the_role`,
    outOfReach &&
      `This database role lacks rights on ${outOfReach}. As their owner, run: GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES ${all} TO the_role; GRANT USAGE ON ALL SEQUENCES ${all} TO the_role`,
  ].filter(Boolean);
}
