import { startMariaDb } from '../support/mariadb.ts';

export default async function setUp() {
  const server = process.env.TEST_MARIADB_URL ? undefined : await startMariaDb();
  process.env.GIMLET_TEST_MARIADB = server?.url ?? process.env.TEST_MARIADB_URL;
  return () => server?.remove();
}
