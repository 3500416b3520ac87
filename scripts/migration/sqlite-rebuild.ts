// For most changes Prisma copies a SQLite table to a new one, and knows nothing of what the old one loses.

const NEW_TABLE = /CREATE TABLE "new_(\w+)" (.*?)\n\);(.*?)(?=DROP TABLE "\1";)/gs;

export function rebuiltTables(sql: string): string[] {
  return Array.from(sql.matchAll(NEW_TABLE), ([, table = '']) => table);
}

/** The checks in a table's definition, each as a constraint of the table. */
function checksIn(definition: string): string[] {
  return Array.from(definition.matchAll(/(CONSTRAINT "\w+" )?\bCHECK \(/g), ({ 0: start, index }) => {
    let depth = 1;
    const rest = definition.slice(index + start.length);
    const end = [...rest.matchAll(/'[^']*'|[()]/g)].find(([token]) => {
      depth += token === '(' ? 1 : token === ')' ? -1 : 0;
      return depth === 0;
    });
    return `${start}${rest.slice(0, end?.index)})`;
  });
}

/** Gives each new table the old one's checks, and its last id, which must not be given out again. */
export function withChecksAndIds(sql: string, definitionOf: (table: string) => string): string {
  return sql.replace(NEW_TABLE, (_, table: string, columns: string, copy: string) => {
    const checks = checksIn(definitionOf(table)).map((check) => `,\n    ${check}`);
    const lastId = columns.includes('AUTOINCREMENT')
      ? `\nINSERT INTO sqlite_sequence (name, seq) SELECT 'new_${table}', seq FROM sqlite_sequence WHERE name = '${table}';`
      : '';
    return `CREATE TABLE "new_${table}" ${columns}${checks.join('')}\n);${lastId}${copy}`;
  });
}
