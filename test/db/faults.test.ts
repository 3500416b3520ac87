import { PrismaPg } from '@prisma/adapter-pg';
import { expect, onTestFinished, test } from 'vitest';
import { faultOf } from '../../src/db/faults.ts';
import { PrismaClient } from '../../src/db/generated/postgresql/client.ts';
import { CLIENT_OPTIONS } from '../../src/db/models.ts';
import { scratchFolder } from '../support/place.ts';

test('a PostgreSQL whose socket file has gone counts as down', async () => {
  const client = new PrismaClient({ adapter: new PrismaPg({ host: scratchFolder() }), ...CLIENT_OPTIONS });
  onTestFinished(() => client.$disconnect());
  expect(await client.album.findMany().catch(faultOf)).toBe('down');
  expect(await client.$transaction(async () => {}).catch(faultOf)).toBe('down');
});
