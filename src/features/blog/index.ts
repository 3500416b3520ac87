import './mutations.ts';
import type { Feature } from '../../records/feature.ts';
import { feedEndpoint, sitemapEndpoint } from './feeds.ts';
import { blogRoutes, redirectHome } from './routes.ts';

export const blog: Feature = {
  routes: [blogRoutes],
  endpoints: [() => redirectHome('/index'), () => redirectHome('/index.html'), feedEndpoint, sitemapEndpoint],
};
