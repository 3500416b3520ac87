import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import { PrismaClient } from '../../dist/db/generated/sqlite/client.js';

export const [port, file] = process.argv.slice(2);

/** Prisma as it comes, at Gimlet's durability. */
export const prisma = new PrismaClient({
  adapter: new PrismaBetterSqlite3({ url: file }),
  omit: { album: { searchText: true, sortArtist: true, sortTitle: true }, todo: { searchText: true } },
  transactionOptions: { maxWait: 10_000 },
});
await prisma.$queryRaw`PRAGMA synchronous = FULL`;
