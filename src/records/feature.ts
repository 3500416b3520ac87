import type { BackupRules } from '../db/backup/rules.ts';
import type { Endpoint } from '../http/router.ts';
import type { Runner } from '../http/runner.ts';
import type { Family } from '../rest/route.ts';
import type { Subject } from './changes/log.ts';
import type { HandOver } from './hand-over.ts';
import type { Chore } from './housekeeping.ts';
import type { TransferSpec } from './transfer-spec.ts';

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
  /** For records that belong to a user. */
  handOver?: HandOver;
  /** For tables that a backup cannot simply copy. */
  backup?: BackupRules;
  /** Done at the start, and each hour. */
  chores?: Chore[];
}
