import type { Account } from '../../graphql/viewer.ts';
import type { ExportSpec } from '../../records/transfer-spec.ts';
import type { ImportOptions, Stage } from '../../transfer/import.ts';
import type { Report } from '../../transfer/report.ts';

/** What the caller of the API may choose, by the names of the command's flags. */
export const OPTION_NAMES = [
  'map',
  'default',
  'columns',
  'sheet',
  'encoding',
  'decimal',
  'dateOrder',
  'timeZone',
  'escapes',
  'nulls',
] as const;

export interface ImportRequest {
  kind: string;
  path: string;
  viewer: Account;
  options: Partial<Pick<ImportOptions, (typeof OPTION_NAMES)[number] | 'fileName' | 'dryRun' | 'inSteps'>>;
}

export interface Mistake {
  line?: number;
  column?: string;
  message: string;
}

/** A report as plain data, with whatever stopped the import as one more mistake. */
export interface ImportResult
  extends Pick<
    Report,
    'format' | 'recognised' | 'columns' | 'sample' | 'created' | 'updated' | 'unchanged' | 'saved' | 'skipped'
  > {
  /** What a column can fill. */
  fields: { name: string; required: boolean }[];
  notes: string[];
  mistakes: Mistake[];
  mistakeCount: number;
}

export interface Progress {
  stage: Stage;
  rows: number;
  total: number | undefined;
}

export interface Transfers {
  kinds: string[];
  exportSpecs: ExportSpec[];
  /** Until it starts to save, it stops if its caller leaves. */
  run(request: ImportRequest, hasLeft: () => boolean): Promise<ImportResult>;
  /** Of this user's import, if this process is running one. */
  progressOf(viewer: Account): Progress | undefined;
}

declare module '../../graphql/environment.ts' {
  interface Services {
    transfers: Transfers;
  }
}
