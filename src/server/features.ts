import type { BackupRules } from '../db/backup/rules.ts';
import { TABLE_NAMES } from '../db/models.ts';
import { features } from '../features/index.ts';
import type { HandOver } from '../records/hand-over.ts';
import { type ExportSpec, TIME_COLUMNS } from '../records/transfer-spec.ts';

// What the features bring, gathered by kind.

export const routeFamilies = features.flatMap(({ routes }) => routes ?? []);

export const featureEndpoints = features.flatMap(({ endpoints }) => endpoints ?? []);

export const openApiPaths: Record<string, object> = Object.assign(
  {},
  ...features.map(({ openApiPaths }) => openApiPaths),
);

export const changeSubjects = features.flatMap(({ changes }) => changes ?? []);

export const transferSpecs = features.flatMap(({ transfer }) => transfer ?? []);

export const origins = features.flatMap(({ origins }) => origins ?? []);

export const exportSpecs: ExportSpec[] = [
  ...transferSpecs.map((spec) => ({ ...spec, columns: { ...spec.columns, ...TIME_COLUMNS } })),
  ...features.flatMap(({ listing }) => listing ?? []),
];

/** Several features may have something to say of one table. */
export const backupRules: BackupRules = Object.fromEntries(
  TABLE_NAMES.map((table) => [table, Object.assign({}, ...features.map(({ backup }) => backup?.[table]))]),
);

export const chores = features.flatMap(({ chores }) => chores ?? []);

export const tasks = features.flatMap(({ tasks }) => tasks ?? []);

export const restorers = features.flatMap(({ restorer }) => restorer ?? []);

export const fileUses = features.flatMap(({ fileUse }) => fileUse ?? []);

export const handOverAll: HandOver = async (...move) => {
  for (const { handOver } of features) await handOver?.(...move);
};
