import './queries.ts';
import type { Feature } from '../../records/feature.ts';
import { orderExport } from './orders.ts';

export const reports: Feature = {
  listing: orderExport,
};
