import { startCluster } from '../support/cluster.ts';

export default async function setUp() {
  const cluster = process.env.TEST_DATABASE_URL ? undefined : await startCluster();
  process.env.GIMLET_TEST_POSTGRES = cluster?.url ?? process.env.TEST_DATABASE_URL;
  return () => cluster?.remove();
}
