/** A fault that whoever runs Gimlet can mend. Its message is the whole report: the cause and the cure. */
export class OperatorError extends Error {}

/** The database cannot serve this request now, and a retry may succeed. */
export class Unavailable extends Error {}

/** The connection broke during a commit, so nobody knows whether the write was saved. */
export class UncertainCommit extends Unavailable {}

export type Fault = 'busy' | 'full' | 'slow' | 'silent' | 'down' | 'damaged' | 'large';

const SIGNS: [Fault, RegExp][] = [
  // PostgreSQL: serialization failure, deadlock, lock time-out.
  ['busy', /^(SQLITE_BUSY|SQLITE_LOCKED|40001$|40P01$|55P03$|P2034$)/],
  ['damaged', /^(SQLITE_CORRUPT|SQLITE_NOTADB|XX00[12]$)/],
  // The commit is written, so it may yet be found after a restart.
  ['down', /^SQLITE_IOERR_FSYNC$/],
  ['full', /^(SQLITE_FULL|SQLITE_IOERR|53100$|ENOSPC$|EDQUOT$|EFBIG$)/],
  ['slow', /^57014$/],
  ['silent', /^Connection terminated: the database was silent/],
  // PostgreSQL: lost connection, refused login, shutdown, out of memory or connections, read-only, timed-out transaction.
  ['down', /^(08...|28...|3D000|57P0.|53[23]00|25006|25P0[34]|P10(0[01238]|1[017])|P20(24|28|37))$/],
  // A stopped PostgreSQL removes its socket file.
  ['down', /^connect ENOENT /m],
  ['down', /^(ECONN|EPIPE$|ETIMEDOUT$|ENOTFOUND$|EHOSTUNREACH$|ENETUNREACH$|EAI_AGAIN$)/],
  // MariaDB and MySQL, whose codes have four digits.
  ['busy', /^(1205|1213)$/],
  ['damaged', /^(1034|1712|1877)$/],
  ['full', /^(1021|1114)$/],
  ['slow', /^(1317|1969|3024)$/],
  ['large', /^1153$/],
  // Out of memory or connections, refused login, shutdown, read-only, ended by the server.
  ['down', /^(103[78]|104[01459]|1053|1203|1226|1290|1792|1836|1927|4031)$/],
  [
    'down',
    /^(Connection terminated|timeout (expired|exceeded when trying to connect)|Client (has encountered|was closed))/,
  ],
];

const EXPLANATIONS: Record<Fault, string> = {
  busy: 'The database is busy with another writer, so nothing was saved. Try again shortly.',
  full: "The server's disk is full or failing, so nothing was saved.",
  slow: 'The database took longer than its time limit (GIMLET_DB_STATEMENT_TIMEOUT).',
  silent: 'The database gave no sign of life (GIMLET_DB_STALL_TIMEOUT). Try again shortly.',
  down: 'The database is not available. Try again shortly.',
  large: 'A record is larger than the database accepts (its max_allowed_packet), so nothing was saved.',
  damaged: 'The database is damaged. Stop the server, and restore the latest backup with "gimlet restore".',
};

/** Prisma nests the driver's own code at different depths, depending on the call that failed. */
function signsOf(error: unknown): string[] {
  if (typeof error !== 'object' || error === null) return [];
  const read = (key: string): unknown => Reflect.get(error, key);
  const own = ['originalCode', 'code', 'message'].map(read).filter((sign) => typeof sign === 'string');
  return [...['cause', 'meta', 'driverAdapterError'].map(read).flatMap(signsOf), ...own];
}

const STOPPED = 'GIMLET_STOPPED';

/** What a statement fails with that Gimlet itself has stopped. */
export const stopped = (): Error => Object.assign(new Error('The statement was stopped'), { code: STOPPED });

export const wasStopped = (error: unknown): boolean => signsOf(error).includes(STOPPED);

export function faultOf(error: unknown): Fault | undefined {
  for (const sign of signsOf(error)) {
    const match = SIGNS.find(([, pattern]) => pattern.test(sign));
    if (match) return match[0];
  }
  return undefined;
}

/** The error as an `Unavailable`, if a passing fault of the database or the disk caused it. */
export function asUnavailable(error: unknown): Unavailable | undefined {
  if (error instanceof Unavailable) return error;
  const fault = faultOf(error);
  // Damage is logged once, when it is found, so it carries no cause to log again.
  return fault && new Unavailable(EXPLANATIONS[fault], fault === 'damaged' ? {} : { cause: error });
}

/** Remembers that a statement met damage, since the next one may well miss it. */
export class Damage {
  isFound = false;

  constructor(private readonly report?: (message: string) => void) {}

  readonly notice = (error: unknown): void => {
    if (this.isFound || faultOf(error) !== 'damaged') return;
    this.isFound = true;
    this.report?.(EXPLANATIONS.damaged);
  };

  throwIfFound(): void {
    if (this.isFound) throw new Unavailable(EXPLANATIONS.damaged);
  }
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** Whether a system call failed with one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

/** For `catch`: a file that is not there is undefined. */
export function orMissing(error: unknown): undefined {
  if (hasCode(error, 'ENOENT')) return undefined;
  throw error;
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}
