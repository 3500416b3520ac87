import './mutations.ts';
import './progress.ts';
import type { Feature } from '../../records/feature.ts';
import { EXPORT_PATHS, exportEndpoint } from './download.ts';
import { importRoutes } from './routes.ts';

export const imports: Feature = {
  routes: [importRoutes],
  endpoints: [exportEndpoint],
  openApiPaths: EXPORT_PATHS,
};
