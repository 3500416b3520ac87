import { stopped } from '../faults.ts';
import type { Connection } from './library.ts';

/**
 * The driver cannot interrupt a statement, so each WHERE asks at every row whether to go on.
 * A list without a filter only walks an index, which is quicker than the asking.
 */
export function guarded(sql: string): string {
  return sql.replace(/\bWHERE\b(?! 1=1 ORDER BY)/g, 'WHERE go_on() AND');
}

export function setGuard(connection: Connection, mayGoOn: () => boolean): void {
  connection.function('go_on', () => {
    if (mayGoOn()) return 1;
    throw stopped();
  });
}
