import { expect, test } from 'vitest';
import { openShop } from '../support/shop.ts';
import { expectStop, imported, openImporter } from '../support/transfer.ts';

test('a default fills a missing column and an empty cell, by any name of its field', async () => {
  const { records } = await imported('albums', 'title,price,artist\na,, \nb,7.25,Nine\nc,NULL,', {
    default: ['Price=9,50', 'genre=Jazz, Soul', 'artist=Various=Others', 'stock=2'],
  });
  const shared = { genres: ['Jazz', 'Soul'], stock: 2 };
  expect(records).toMatchObject([
    { price: '9.50', artist: 'Various=Others', ...shared },
    { price: '7.25', artist: 'Nine', ...shared },
    { price: '9.50' },
  ]);
});

test('a default for a missing column never overwrites what a record has', async () => {
  const { importer } = await imported('albums', 'id,title,price\n1,a,30');
  const { notes } = await importer.run('albums', 'id,title\n1,a\n2,b', { default: ['price=5', 'year=1999'] });
  expect(notes).toContain('have their price already');
  expect(await importer.records('albums')).toMatchObject([
    { price: '30.00', year: 1999 },
    { price: '5.00', year: 1999 },
  ]);
});

test.for([
  ['price=cheap', '--default price must be a number'],
  ['price=1,234', /ambiguous.*in --default.*--decimal/],
  ['cost=5', 'where the field is one of: id, title'],
  ['price', 'must be "field=value"'],
  ['id=5', 'cannot give every row the same id'],
])('--default %s is refused', ([given, message]) => expectStop('albums', 'title\na', message, { default: [given] }));

test('a default that breaks a rule is blamed, and not the file', async () => {
  const { faults } = await (await openImporter()).run('albums', 'title\na', { default: ['price=-1'] });
  expect(faults).toEqual([expect.stringMatching(/^2 --default price: must be from 0/)]);
});

test('a file that gives only what is left can raise it', async () => {
  const { importer } = await imported('skus', 'id,title,price,Stock\n1,a,5,3');
  await importer.run('skus', 'id,Stock\n1,8');
  expect(await importer.records('skus')).toMatchObject([{ initialStock: 8, remainingStock: 8 }]);
});

test("ids that are another record's are pointed out", async () => {
  const { place } = await openShop({ sample: true });
  const { notes } = await (await openImporter({ place })).run('albums', 'No,title\n1,Mine', {
    map: ['No=id'],
    dryRun: true,
  });
  expect(notes).toContain('1 is "Blue Train", and becomes "Mine". To add the rows instead, use --map "No=".');
});

test('a default price is only for rows with no price at all, unless it names one of the two', async () => {
  const file = 'id,Title,Stock,Regular price\n1,A,3,50\n2,B,3,';
  const { records, importer } = await imported('skus', file, { default: ['price=5'] });
  expect(records.map(({ salePrice }) => salePrice)).toEqual(['50.00', '5.00']);
  expect((await imported('skus', file, { default: ['salePrice=5'] })).records[0].salePrice).toBe('5.00');
  expect((await importer.run('skus', file.replace('50', '60'))).notes).toContain('sell at their old sale price');
});
