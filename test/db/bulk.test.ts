import { expect, test } from 'vitest';
import { openTestStore } from '../support/shop.ts';

test('a bulk insert keeps a column that its first row lacks', async () => {
  const { db } = await openTestStore();
  const user = { name: 'A user', role: 'MEMBER', createdAt: new Date() };
  await db.write((tx) => db.bulk(tx).insert('User', [user, { ...user, age: 30 }, user]));
  const users = await db.reader.user.findMany({ where: { name: user.name }, orderBy: { id: 'asc' } });
  expect(users.map(({ age }) => age)).toEqual([null, 30, null]);
});
