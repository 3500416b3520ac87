import { IANAZone } from 'luxon';
import { setCounter } from '../../db/counters.ts';
import type { Client } from '../../db/models.ts';
import type { Storage } from '../../db/storage/storage.ts';

/** Where and when the server makes backups by itself. */
export interface BackupPlan {
  storage: Storage;
  /** On this machine. A backup is written and checked there first. */
  workFolder: string;
  /** In seconds. */
  every: number;
  keep: number;
  timeZone: string;
}

/** When these last happened, in milliseconds since 1970. A restore leaves them out. */
export interface BackupTimes {
  /** The first scheduled try. It tells this store's backups from those of any other. */
  began?: number;
  /** The start of the last scheduled backup that was kept, whole or not. */
  scheduled?: number;
  /** The start of the last whole one, scheduled or by command. */
  succeeded?: number;
}

const NAMES = ['began', 'scheduled', 'succeeded'].map((name) => `backup:${name}`);

export async function backupTimesIn(client: Client): Promise<BackupTimes> {
  const counters = await client.counter.findMany({ where: { name: { in: NAMES } } });
  return Object.fromEntries(counters.map(({ name, value }) => [name.replace('backup:', ''), Number(value)]));
}

export async function noteBackupTimes(tx: Client, times: BackupTimes): Promise<void> {
  for (const [what, value] of Object.entries(times)) await setCounter(tx, `backup:${what}`, value);
}

/** Periods are counted in the shop's zone, so that a daily backup is made after midnight, and never drifts. */
export function isDue({ every, timeZone }: BackupPlan, { scheduled }: BackupTimes, now: Date): boolean {
  const periodOf = (time: number): number =>
    Math.floor((time + IANAZone.create(timeZone).offset(time) * 60_000) / (every * 1000));
  const lead = scheduled === undefined ? undefined : periodOf(scheduled) - periodOf(now.getTime());
  // A clock that once ran far ahead must not put off every later backup.
  return lead === undefined || lead < 0 || lead > 1;
}

/** Half a period late, and a minute. */
export function isOverdue(
  { every }: BackupPlan,
  { began = Number.POSITIVE_INFINITY, succeeded }: BackupTimes,
  now: Date,
): boolean {
  return now.getTime() - (succeeded ?? began) > (every * 1.5 + 60) * 1000;
}
