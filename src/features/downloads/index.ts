import './mutations.ts';
import type { BackupRules } from '../../db/backup/rules.ts';
import type { Feature } from '../../records/feature.ts';
import { linkEndpoint } from './links.ts';

declare module '../../graphql/environment.ts' {
  interface Services {
    /** Every feature's; undefined where a backup cannot be downloaded. */
    backupRules: BackupRules | undefined;
  }
}

export const downloads: Feature = {
  endpoints: [linkEndpoint],
};
