import './mutations.ts';
import './queries.ts';
import type { Feature, FileUse } from '../../records/feature.ts';
import { DOWNLOAD_PATHS, downloadEndpoint } from './download.ts';
import { uploadRoutes } from './routes.ts';
import { copyToBucket, removeStrays, removeUnfinished } from './strays.ts';

declare module '../../graphql/environment.ts' {
  interface Services {
    /** Every feature's. */
    fileUses: FileUse[];
  }
}

export const uploads: Feature = {
  routes: [uploadRoutes],
  endpoints: [downloadEndpoint],
  openApiPaths: DOWNLOAD_PATHS,
  chores: [removeUnfinished, copyToBucket, removeStrays],
  backup: {
    Upload: {
      fileOf: ({ restId, size }) => ({
        name: String(restId),
        size: Number(size),
        cure: `Put it back, or DELETE /static/${restId}.`,
      }),
    },
  },
};
