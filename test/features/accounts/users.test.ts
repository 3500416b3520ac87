import { expect, test } from 'vitest';
import { newUser, openSecuredShop } from '../../support/accounts.ts';
import { codesOf } from '../../support/client.ts';

test('the last administrator cannot be removed or demoted, even by two at once', async () => {
  const shop = await openSecuredShop();
  const { admin } = shop;
  expect(codesOf(await admin.remove('User', admin.user.id))).toEqual(['IN_USE']);
  expect(codesOf(await admin.update('User', admin.user.id, { role: 'EDITOR' }))).toEqual(['IN_USE']);
  const second = await newUser(shop, 'second', 'ADMIN', admin);
  const both = await Promise.all(
    [admin, second].map((client) => client.update('User', client.user.id, { role: 'MEMBER' })),
  );
  expect(both.flatMap(codesOf)).toEqual(['IN_USE']);
});

test("an author's name is public, and the rest of the account is not", async () => {
  const shop = await openSecuredShop();
  const { editor, member, admin } = shop;
  await editor.create('Article');
  const query = `{ article(id: 1) { byline author { name email role createdAt } } node(id: "${editor.user.id}") { id } }`;
  for (const stranger of [shop, member]) {
    expect((await stranger.graphql(query)).data).toEqual({
      article: { byline: 'editor', author: { name: 'editor', email: null, role: null, createdAt: null } },
      node: null,
    });
  }
  for (const entitled of [editor, admin])
    expect(JSON.stringify((await entitled.graphql(query)).data)).not.toContain('null');
  await admin.remove('User', editor.user.id);
  expect(await shop.ask(query)).toEqual({ byline: 'editor', author: null });
});

test("todos are their owner's alone, in lists, counts, search, nodes and merged look-ups", async () => {
  const { member, other, admin } = await openSecuredShop();
  const { id } = await member.create('Todo', { title: 'Private matter' });
  const query = `{ todo(id: 1) { id } nodes(ids: ["${id}"]) { id } todos(filter: { search: "private" }) { totalCount nodes { id } } }`;
  const [own, ...others] = await Promise.all(
    [member, other, admin].map(async (client) => (await client.graphql(query)).data),
  );
  expect(own).toEqual({ todo: { id }, nodes: [{ id }], todos: { totalCount: 1, nodes: [{ id }] } });
  expect(others).toEqual(Array(2).fill({ todo: null, nodes: [null], todos: { totalCount: 0, nodes: [] } }));
});
