import type { BackupRules } from '../db/backup/rules.ts';
import { features } from '../features/index.ts';
import type { HandOver } from '../records/hand-over.ts';

// What the features bring, gathered by kind.

export const routeFamilies = features.flatMap(({ routes }) => routes ?? []);

export const featureEndpoints = features.flatMap(({ endpoints }) => endpoints ?? []);

export const openApiPaths: Record<string, object> = Object.assign(
  {},
  ...features.map(({ openApiPaths }) => openApiPaths),
);

export const changeSubjects = features.flatMap(({ changes }) => changes ?? []);

export const transferSpecs = features.flatMap(({ transfer }) => transfer ?? []);

export const backupRules: BackupRules = Object.assign({}, ...features.map(({ backup }) => backup));

export const chores = features.flatMap(({ chores }) => chores ?? []);

export const handOverAll: HandOver = async (...move) => {
  for (const { handOver } of features) await handOver?.(...move);
};
