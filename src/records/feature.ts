import type { BackupRules } from '../db/backup/rules.ts';
import type { Client } from '../db/models.ts';
import type { Endpoint } from '../http/router.ts';
import type { Runner } from '../http/runner.ts';
import type { Family } from '../rest/route.ts';
import type { Subject } from './changes/log.ts';
import type { HandOver } from './hand-over.ts';
import type { Chore } from './housekeeping.ts';
import type { Origin } from './origin.ts';
import type { Restorer } from './revisions.ts';
import type { Task } from './timers.ts';
import type { ExportSpec, TransferSpec } from './transfer-spec.ts';

/** A record whose texts hold this file's name, in words such as "the album 3". */
export type FileUse = (tx: Client, name: string) => Promise<string | undefined>;

/** What a feature brings, beside the types and fields that its `index.ts` adds to the schema by importing them. */
export interface Feature {
  routes?: Family[];
  /** For what no route can answer, such as a file's bytes. */
  endpoints?: ((runner: Runner) => Endpoint)[];
  /** The OpenAPI paths of those endpoints. */
  openApiPaths?: Record<string, object>;
  /** Its records in the change feed. */
  changes?: Subject;
  /** Its records in `gimlet import` and `gimlet export`. */
  transfer?: TransferSpec;
  /** Other programs' exports that an import recognises. */
  origins?: Origin[];
  /** What `gimlet export` alone can write. */
  listing?: ExportSpec;
  /** For records that belong to a user. */
  handOver?: HandOver;
  /** For records that have revisions. */
  restorer?: Restorer;
  /** For records that may name an upload. */
  fileUse?: FileUse;
  /** What its timers do. */
  tasks?: Task[];
  /** For tables that a backup cannot simply copy. */
  backup?: BackupRules;
  /** Done at the start, and each hour. */
  chores?: Chore[];
}
