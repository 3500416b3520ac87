import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixture, fixtureUrl, openImporter } from '../support/transfer.ts';

test.for(readdirSync(fixtureUrl('albums')))('albums/%s gives the same albums as a clean file', async (name) => {
  const importer = await openImporter();
  expect(await importer.run('albums', fixture(`albums/${name}`))).toMatchObject({ created: 3, faults: [] });
  expect(await importer.records('albums')).toMatchObject([
    { id: '1', title: 'Café Society', artist: 'Zoë & Co', price: '9.99' },
    { id: '2', title: 'Live, "Loud"\nand Late', artist: 'The Öttos', price: '1234.50' },
    { id: '9223372036854775807', title: '1989', artist: 'Nine', price: '20.00' },
  ]);
  expect(await importer.run('albums', fixture('albums/plain.csv'))).toMatchObject({ unchanged: 3 });
});

test.for(readdirSync(fixtureUrl('skus')))('skus/%s gives the same times and stock as a clean file', async (name) => {
  const importer = await openImporter();
  expect((await importer.run('skus', fixture(`skus/${name}`))).faults).toEqual([]);
  expect(await importer.records('skus')).toMatchObject([
    {
      initialStock: 1000,
      remainingStock: 5,
      salePrice: '9.90',
      startsAt: '2026-03-04T09:30:00.000Z',
      // These spell out midnight, and the others give a date alone.
      endsAt: `2026-03-${/go-and-unix|month-first/.test(name) ? 25 : 26}T00:00:00.000Z`,
    },
    { initialStock: 3, remainingStock: 3, listPrice: '1.00', startsAt: '2026-04-03T00:00:00.000Z', endsAt: null },
  ]);
});

test('an assumed encoding is named, and --encoding overrules it', async () => {
  const importer = await openImporter();
  const titleAfter = async (content, flags) => [
    (await importer.run('albums', content, flags)).notes,
    (await importer.records('albums'))[0].title,
  ];
  const latin = (title) => Buffer.from(`id,title,price\n1,${title},1`, 'latin1');
  expect(await titleAfter(fixture('gbk.csv'))).toEqual([expect.stringContaining('Assumed GBK'), '爵士乐精选 CD']);
  expect(await titleAfter(latin('Can\xe7\xe3o'))).toEqual([expect.stringContaining('Assumed Windows-1252'), 'Canção']);
  expect(await titleAfter(latin('\xcc\xe8\xf0'), { encoding: 'windows-1251' })).toEqual([
    expect.not.stringContaining('Assumed'),
    'Мир',
  ]);
});

test.for([
  [
    'skus',
    'title,stock,price,starts at\na,1,1,03/04/2026\nb,1,1,05/06/2026',
    /ambiguous.*"03\/04\/2026" on line 2.*--date-order/,
    { dateOrder: 'dmy' },
    { startsAt: '2026-04-03T00:00:00.000Z' },
  ],
  [
    'albums',
    'title;price\na;1.234\nb;5',
    /ambiguous.*"1.234" on line 2.*--decimal/,
    { decimal: 'comma' },
    { price: '1234.00' },
  ],
  ['albums', 'Record name,price\na,1', /Line 2.*--map "Column=title"/, { map: ['record NAME=title'] }, { title: 'a' }],
])(
  'a %s file that could be misread stops, and names the flag that settles it (%#)',
  async ([kind, content, message, flags, record]) => {
    const importer = await openImporter();
    await expect(importer.run(kind, content)).rejects.toThrow(message);
    expect(await importer.records(kind)).toEqual([]);
    await importer.run(kind, content, flags);
    expect((await importer.records(kind))[0]).toMatchObject(record);
  },
);

test.for([
  ['title;price\na;9.99\nb;9,99', /inconsistent.*line 2.*line 3/],
  ['title,price,created\na,1,25/03/2026\nb,1,03/25/2026', /inconsistent.*day and month/],
  ['title,price\n"Heroes,1\n"Low",2\n', /Line 2: a quote/],
  ['title,price\na,1\n"b,2', /Line 3: a quote/],
  [
    Buffer.concat([Buffer.from('title,price\nCafé Größe,1\n'), Buffer.from('Caf\xe9,1', 'latin1')]),
    /line 3.*--encoding/,
  ],
  ['title,Title,price\na,b,1', /both hold title/],
  ['1,Blue Train,56.99', /No row names a known column/],
  ['', /empty/],
  [Buffer.from('title,price\n\x90\\ \x8d,1', 'latin1'), /--encoding/],
  ['[{"title":"a","price":1},\n{"title":"b"', /Line 2.*cut off/],
  ['[{"title":"a","price":1},\n{"title":"b" "price":1}]', /Line 2: invalid JSON/],
  ['{"title":"a","price":1}\n{"title":"b","price":1,"list":[]}', /Line 2 has a record's fields/],
  ['title\tprice\n"Heroes\nand more\t1\n', /Line 2: a quote/],
  ['{"code":10000004,"msg":"no","data":null}', /neither a record nor a list/],
  [fixture('albums/workbook.xlsx').subarray(0, 900), /xlsx/],
])('a file that cannot be read says why (%#)', async ([content, message]) => {
  const importer = await openImporter();
  await expect(importer.run('albums', content)).rejects.toThrow(message);
  expect(await importer.records('albums')).toEqual([]);
});

test('what a spreadsheet has spoiled is refused', async () => {
  const importer = await openImporter();
  expect((await importer.run('albums', fixture('spoiled.xlsx'))).faults).toEqual([
    expect.stringMatching(/^2 id: has more digits/),
    '3 price: is the spreadsheet error #DIV/0!',
    expect.stringMatching(/^4 price: is formatted as a date/),
  ]);
  expect((await importer.run('albums', 'id,title,price\n1.23457E+18,a,1')).faults).toEqual([
    expect.stringContaining('rounded'),
  ]);
});

test('yes and no have their usual spellings, and local times their zone', async () => {
  const importer = await openImporter();
  const { notes } = await importer.run(
    'todos',
    'title,done,created_at\na,yes,2026-03-01 09:30\nb,FALSE,\nc,TRUE,\nd,No,\n12" single,1,',
    { timeZone: 'Asia/Shanghai' },
  );
  const todos = await importer.records('todos');
  expect(todos.map(({ completed }) => completed)).toEqual([true, false, true, false, true]);
  expect([todos[0].createdAt, todos[4].title, notes]).toEqual([
    '2026-03-01T01:30:00.000Z',
    '12" single',
    expect.stringContaining('Asia/Shanghai'),
  ]);
});

test('a separator at the end of every row is harmless, but one row with too many is refused', async () => {
  const importer = await openImporter();
  expect((await importer.run('albums', 'title,price,artist\nBlue,9,99,\nRed,1,')).faults).toEqual([
    expect.stringMatching(/^2 .*more cells/),
  ]);
  expect(await importer.run('albums', 'title,price,artist\nBlue,9,a,\nRed,1,b,')).toMatchObject({ created: 2 });
});

test('a dump that quotes nothing keeps the quotes in its text', async () => {
  const importer = await openImporter();
  await importer.run('albums', 'title\tartist\tprice\n"Heroes\t"Weird Al" Yankovic\t1\n');
  expect(await importer.records('albums')).toMatchObject([{ title: '"Heroes', artist: '"Weird Al" Yankovic' }]);
});

test('either of two deletion columns marks a row, and a zero time does not', async () => {
  const importer = await openImporter();
  const content = 'title,deleted_at,is_del\na,,1\nb,2026-01-01,0\nc,0.0,0\nd,1970-01-01 00:00:00,';
  expect(await importer.run('todos', content)).toMatchObject({ deleted: 2 });
  expect(await importer.records('todos')).toMatchObject([{ title: 'c' }, { title: 'd' }]);
});

test('a two-digit year is taken to stand last, with a note', async () => {
  const importer = await openImporter();
  expect((await importer.run('todos', 'title,created\na,26/03/01')).notes).toContain('two-digit year');
  expect((await importer.records('todos'))[0].createdAt).toBe('2001-03-26T00:00:00.000Z');
});

test("a shop owner's sheet keeps its sale times, and is told of a sum and of hidden decimals", async () => {
  const importer = await openImporter();
  const { notes } = await importer.run(
    'skus',
    'Title,Price,Stock,Start,End\na,1,1,1 July 2031 9am,2031-07-01 5 PM\nTOTAL,1,1,,',
  );
  expect(notes).toContain('titled "Total"');
  expect((await importer.records('skus'))[0]).toMatchObject({
    startsAt: '2031-07-01T09:00:00.000Z',
    endsAt: '2031-07-01T17:00:00.000Z',
  });
  expect((await importer.run('albums', 'title,price\na,16.9915')).faults[0]).toContain('two decimals, not 16.9915');
});

test.for(['gift-cards', 'giftCards'])('a kind of two words finds its list under the key %s', async (key) => {
  const json = JSON.stringify({ data: { [key]: [{ title: 'A', price: 1 }] } });
  expect(await (await openImporter()).run('albums', json, { kinds: ['gift-cards'] })).toMatchObject({ created: 1 });
});
