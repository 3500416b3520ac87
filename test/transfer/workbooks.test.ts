import XLSX from '@e965/xlsx';
import { expect, test } from 'vitest';
import { ROUNDS, SEED } from '../fuzz/values.ts';
import { times } from '../support/client.ts';
import { seededDice } from '../support/dice.ts';
import { expectStop, fixture, imported, openImporter } from '../support/transfer.ts';
import { linksTo, number, odsOf, odsRow, xlsxOf, xlsxParts, zipOf } from '../support/workbook.ts';

test.for(['xlsx', 'ods'])('what LibreOffice saved as %s is read as it shows it', async (format) => {
  const { records, notes } = await imported('albums', fixture(`workbooks/libreoffice.${format}`));
  expect(records).toMatchObject([
    {
      id: '00042',
      title: 'Night  Ferry\nLive',
      artist: 'Otto Brandt',
      price: '23.99',
      createdAt: '2026-03-04T09:30:00.000Z',
    },
    {
      id: '00043',
      title: '1989',
      artist: 'Otto Brandt',
      price: '9.99',
      stock: 7,
      createdAt: '2026-03-05T00:00:00.000Z',
    },
    { id: '00044', title: 'Café ☕', price: '1234.50', stock: 1000 },
  ]);
  expect(notes).toMatch(/only the sheet "List".*hidden or filtered.*more decimals/s);
});

const PIECES = ['Blue', ' ', '  ', 'é', '唱片', '😀', '&', '<b>', '"', "'", '\n', ',', '007', 'NULL', '\\n'];

/** No text starts with a line break, which SheetJS loses in ods. */
function randomRow(dice, id) {
  const text = () => ({
    t: 's',
    v: `${times(dice.below(4), () => dice.pick(PIECES))
      .join('')
      .replace(/^\n+/, '')}${dice.pick(PIECES.slice(3, 6))}`,
  });
  const day = 40_000 + dice.below(9000);
  return [
    { t: 'n', v: id, z: dice.pick(['General', '00000', '0']) },
    dice.chance(0.2) ? { t: 'n', v: dice.below(3000), z: dice.pick(['General', '0.0']) } : text(),
    dice.chance(0.3) ? null : text(),
    dice.pick([
      { t: 'n', v: dice.below(900_000) / 100, z: 'General' },
      { t: 'n', v: dice.below(9_000_000) / 1000 + 0.0001, z: dice.pick(['0.00', '#,##0.00', '"$"#,##0.00']) },
    ]),
    dice.pick([
      { t: 'n', v: day, z: dice.pick(['yyyy/mm/dd', 'm/d/yy', 'd/mmm/yy']) },
      { t: 'n', v: day + dice.below(1440) / 1440, z: 'yyyy/mm/dd\\ hh:mm' },
    ]),
  ];
}

function randomWorkbook(dice, bookType) {
  const rows = [['id', 'title', 'artist', 'price', 'created'], ...times(25, (id) => randomRow(dice, id + 1))];
  const sheet = XLSX.utils.aoa_to_sheet(rows, { origin: { r: dice.below(3), c: dice.below(30) } });
  // This writer takes a sheet's shown text from `w`.
  for (const cell of Object.values(sheet)) if (cell.t === 'n') XLSX.utils.format_cell(cell);
  const book = XLSX.utils.book_new(sheet, 'List');
  book.Workbook = { WBProps: { date1904: bookType === 'xlsx' && dice.chance(0.3) } };
  return XLSX.write(book, { bookType, type: 'buffer', bookSST: dice.chance(0.5), compression: dice.chance(0.5) });
}

/** By SheetJS. */
function albumsIn(content) {
  const { List } = XLSX.read(content, { cellDates: true, UTC: true }).Sheets;
  const range = XLSX.utils.decode_cell(Object.keys(List).find((key) => List[key].v === 'id')).r;
  const [shown, raw] = [false, true].map((raw) => XLSX.utils.sheet_to_json(List, { raw, range, UTC: true }));
  return shown.map(({ id, title, artist = '', price }, at) => ({
    ...{ id, title, artist, price: Number(price.replace(/[$,]/g, '')).toFixed(2) },
    createdAt: new Date(Math.round(raw[at].created / 1000) * 1000).toISOString(),
  }));
}

test.for(['xlsx', 'ods'])('random %s workbooks are read as an independent reader shows them', async (format) => {
  const dice = seededDice(SEED);
  for (let round = 0; round < ROUNDS / 2; round++) {
    const content = randomWorkbook(dice, format);
    const expected = albumsIn(content);
    expect(expected).toHaveLength(25);
    expect((await imported('albums', content)).records, `round ${round}`).toMatchObject(expected);
  }
});

const TABLE = [
  ['title', 'price', 'created'],
  ['<c t="s"><v>0</v></c>', number(9.5), number(46_085, 1)],
];
const usualParts = () => xlsxParts(TABLE, { texts: ['Café'], formats: ['d.m.yy'] });
const eachPart = (change) => Object.fromEntries(Object.entries(usualParts()).map(([name, xml]) => [name, change(xml)]));

test.for(
  Object.entries({
    'in UTF-16': () => eachPart((xml) => Buffer.from(`\uFEFF${xml}`, 'utf16le')),
    'in Latin-1': () => eachPart((xml) => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${xml}`, 'latin1')),
    'with a prefix on each element': () =>
      eachPart((xml) => xml.replace(/<(\/?)(?=\w)/g, '<$1q:').replace('xmlns=', 'xmlns:q=')),
    'in the strict namespaces': () =>
      eachPart((xml) =>
        xml.replace(/schemas.openxmlformats.org\/(spreadsheetml|officeDocument)\/2006/g, 'purl.oclc.org/ooxml/$1'),
      ),
    'with parts of other names': () => {
      const {
        'xl/sheet.xml': sheet,
        'xl/texts.xml': texts,
        'xl/styles.xml': styles,
        'xl/workbook.xml': main,
      } = usualParts();
      return {
        '_rels/.rels': linksTo({ officeDocument: '/Book/main.xml' }),
        'book/_rels/main.xml.rels': linksTo({
          worksheet: '../my%20sheet.xml',
          styles: '/s.xml',
          sharedStrings: 'in\\t.xml',
        }),
        ...{ 'book/main.xml': main, 'my sheet.xml': sheet, 's.xml': styles, 'book/in/t.xml': texts },
      };
    },
    "with another program's elements": () =>
      eachPart((xml) =>
        xml.replace(/<\/(si|c|workbook)>/g, '<z:x xmlns:z="urn:z"><t>1</t><v>1</v><workbookPr date1904="1"/></z:x>$&'),
      ),
    'with rich text and a reading guide': () =>
      eachPart((xml) => xml.replace('<t>Café</t>', '<r><t>Ca</t></r><r><t>f_x00E9_</t></r><rPh><t>kafe</t></rPh>')),
    'with a date as text': () =>
      eachPart((xml) => xml.replace(number(46_085, 1), '<c t="d" s="1"><v>2026-03-04T00:00:00Z</v></c>')),
  }),
)('a workbook %s is the same workbook', async ([, partsOf]) => {
  expect((await imported('albums', zipOf(partsOf()))).records).toMatchObject([
    { title: 'Café', price: '9.50', createdAt: '2026-03-04T00:00:00.000Z' },
  ]);
});

test.for([
  ['id', 7, '"A-"000', 'A-007'],
  ['id', 1001, '#,##0', '1001'],
  ['id', 1, '0.00', '1'],
  ['title', 0.5, '0%', '50%'],
  ['price', 9.99, '0', '9.99'],
  ['price', 0.1 + 0.2, 'General', '0.30'],
  ['price', 1.005, '0.00', '1.01'],
  ['price', 23.988, '0', '24.00'],
  ['price', 12.5, '0.00 DKK', '12.50'],
  ['stock', 4.6, '0', 5],
])('the %s %d in the format %s is %s', async ([field, value, format, expected]) => {
  const content = xlsxOf([[field, 'year'], [number(value, 1)]], { formats: [format] });
  const { records } = await imported('albums', content, { default: ['title=a', 'price=1'] });
  expect(records[0][field]).toBe(expected);
});

test.for([
  ['price', 0.2, '0%', 'a percentage'],
  ['price', 23.988, 'General', 'not 23.988'],
  ['created', 0.5, 'h:mm', 'has no date'],
])('the %s %d in the format %s is a mistake', async ([field, value, format, cause]) => {
  const content = xlsxOf(
    [
      [field, 'title'],
      [number(value, 1), 'a'],
    ],
    { formats: [format] },
  );
  const { faults } = await (await openImporter()).run('albums', content, { default: ['price=1'] });
  expect(faults).toEqual([expect.stringContaining(cause)]);
});

test('a number that is a date counts from 1904 too, and an end lasts through its day unless a clock is shown', async () => {
  const rows = [
    ['title', 'start', 'end'],
    ...[1, 2].map((format) => ['a', number(44_623), number(44_623 + format - 1, format)]),
  ];
  const content = xlsxOf(rows, { formats: ['d.m.yy', 'd.m.yy h:mm'], properties: '<workbookPr date1904="true"/>' });
  const { records } = await imported('skus', content, { default: ['price=1', 'stock=1'] });
  expect(records).toMatchObject(
    times(2, () => ({ startsAt: '2026-03-04T00:00:00.000Z', endsAt: '2026-03-05T00:00:00.000Z' })),
  );
});

test('shared texts that do not fit in memory are found all the same', async () => {
  const texts = times(500, (n) => `${n} ${'x'.repeat(9000)}`);
  const rows = [499, 0, 470].map((n) => ['a', `<c t="s"><v>${n}</v></c>`]);
  const { records } = await imported('todos', xlsxOf([['title', 'description'], ...rows], { texts }));
  expect(records.map(({ description }) => description)).toEqual([texts[499], texts[0], texts[470]]);
});

test("an ods sheet's repeats are counted out, but not its million empty rows", async () => {
  const twice =
    '<t:table-cell t:number-columns-repeated="2" o:value-type="float" o:value="5"><x:p>5</x:p></t:table-cell>';
  const empty = odsRow(['<t:table-cell t:number-columns-repeated="16384"/>'], 't:number-rows-repeated="1048000"');
  const rows = odsRow(['title', 'price', 'stock']) + odsRow(['a', twice], 't:number-rows-repeated="2"') + empty;
  expect((await imported('albums', odsOf(rows))).records).toMatchObject(times(2, () => ({ price: '5.00', stock: 5 })));
  expect((await (await openImporter()).run('albums', odsOf(rows + odsRow(['b', 'x'])))).faults[0]).toMatch(
    /^1048004 price/,
  );
});

test('a sheet that is missing or cut off is said to be', async () => {
  const { 'xl/sheet.xml': sheet, ...rest } = usualParts();
  await expectStop('albums', zipOf(rest), 'lacks its part /xl/sheet.xml');
  await expectStop('albums', zipOf({ ...rest, 'xl/sheet.xml': sheet.slice(0, -30) }), 'no readable xlsx');
  await expectStop('albums', zipOf(usualParts()), '--sheet: "S"', { sheet: 'T' });
});

test('an ods formula that gives no text is empty, and one that was never worked out is a mistake', async () => {
  const formula = (result) => odsRow(['a', `<t:table-cell t:formula="of:=B1">${result}</t:table-cell>`]);
  const { faults } = await (await openImporter()).run(
    'todos',
    odsOf(odsRow(['title', 'done']) + formula('<x:p/>') + formula('')),
  );
  expect(faults).toEqual([expect.stringMatching(/^3 done: is a formula/)]);
});
