import type { ImportRequest, ImportResult, Progress } from '../../features/imports/service.ts';
import type { Settings } from '../settings.ts';

export interface Order extends ImportRequest {
  settings: Settings;
  /** How far the server's clock is ahead of the machine's, in milliseconds. */
  clockLead: number;
}

export type ToProcess = Order | 'give way';

export type Outcome =
  | { result: ImportResult }
  /** A passing fault. `saved` is undefined where nobody knows. */
  | { unavailable: string; saved: number | undefined }
  | { bug: unknown };

export type FromProcess = { progress: Progress } | Outcome;
