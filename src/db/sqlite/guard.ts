import { stopped } from '../faults.ts';
import type { Connection } from './library.ts';

/**
 * The driver cannot interrupt a statement, so each WHERE asks whether to go on. A call costs more than most rows do,
 * so only a search, whose rows may be long, asks at every one.
 */
export function guarded(sql: string): string {
  return sql.replace(
    /\bWHERE\b/g,
    sql.includes(' LIKE ') ? 'WHERE go_on() AND' : 'WHERE (random() & 63 OR go_on()) AND',
  );
}

export function setGuard(connection: Connection, mayGoOn: () => boolean): void {
  connection.function('go_on', () => {
    if (mayGoOn()) return 1;
    throw stopped();
  });
}
