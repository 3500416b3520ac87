import { expect, test } from 'vitest';
import { codesOf } from '../support/client.ts';
import { openShop } from '../support/shop.ts';

const AWKWARD = '{"__proto__":{"a":1},"":[null,1.5,"\\u0000\\ud800😀"],"b":{"constructor":false}}';

test.for(['Album', 'Article', 'Sku'])('%s keeps any JSON object, replaces it whole, and bounds it', async (type) => {
  const shop = await openShop();
  const { id, metadata } = await shop.create(type, {}, 'id metadata');
  const update = (input) => shop.update(type, id, input, 'metadata');
  const after = async (input) => JSON.stringify(Object.values(await update(input))[0].metadata);
  expect(metadata).toEqual({});
  // The later runs are compiled.
  for (let run = 0; run < 3; run++) expect(await after({ metadata: JSON.parse(AWKWARD) })).toBe(AWKWARD);
  expect([await after({}), await after({ metadata: { c: 1 } }), await after({ metadata: null })]).toEqual([
    AWKWARD,
    '{"c":1}',
    '{}',
  ]);

  const sized = (bytes) => ({ metadata: { a: `é${'x'.repeat(bytes - 10)}` } });
  expect([codesOf(await update(sized(16_384))), codesOf(await update(sized(16_385)))]).toEqual([[], ['INVALID']]);
});

test('a literal is kept on every run, and one that JSON cannot hold is refused', async () => {
  const shop = await openShop({ sample: true });
  const set = (literal) => shop.write(`albumUpdate(id: 1, input: { metadata: ${literal} })`, 'album { metadata }');
  for (let run = 0; run < 3; run++) {
    expect(JSON.stringify((await set('{ __proto__: { a: [1] } }')).album.metadata)).toBe('{"__proto__":{"a":[1]}}');
    for (const literal of ['{ a: 1e999 }', '{ a: unquoted }', `{ a: ${'['.repeat(40)}${']'.repeat(40)} }`])
      expect((await set(literal)).userErrors, literal).toMatchObject([
        { code: 'INVALID', field: ['input', 'metadata'] },
      ]);
  }
  expect(await shop.codeOf('mutation { albumUpdate(id: 1, input: { metadata: "text" }) { __typename } }')).toBe(
    'BAD_USER_INPUT',
  );
});

test('descriptions and metadata count against the size of an answer', async () => {
  const shop = await openShop({ maxAnswer: 25_000 });
  await shop.create('Album', { description: 'x'.repeat(9000), metadata: { a: 'x'.repeat(9000) } });
  for (const field of ['description', 'metadata']) {
    expect(await shop.codeOf(`{ album(id: 1) { a: ${field} b: ${field} } }`)).toBeUndefined();
    expect(await shop.codeOf(`{ album(id: 1) { a: ${field} b: ${field} c: ${field} } }`)).toBe('TOO_COMPLEX');
  }
});
