import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import iconv from 'iconv-lite';
import protobuf from 'protobufjs';
import { expect, test } from 'vitest';
import YAML from 'yaml';
import { newUser } from '../support/accounts.ts';
import { multipart, times } from '../support/client.ts';
import { openShop } from '../support/shop.ts';

const PIECES = [
  '"',
  "'",
  ']]>',
  '</script>',
  '&amp;',
  '\\',
  '%41',
  '+',
  '=',
  '#',
  ': ',
  '- ',
  ' ',
  '\t',
  '\r',
  '\n',
  '\r\n',
  '\x01',
  '\x1b',
  '\x7f',
  '\x85',
  '\u2028',
  '\uFEFF',
  '\uFFFE',
  '😀',
  'é',
  '中',
  'no',
  '007',
  '1e3',
  'null',
  '~',
  '0x1F',
  '2001-01-01',
  '[',
  '{',
];
const awkward = fc.array(fc.constantFrom(...PIECES), { maxLength: 4, size: 'max' }).map((pieces) => pieces.join(''));
const beyondXml = (text) =>
  [...text].map((character) => (['\x01', '\x1b', '\uFFFE'].includes(character) ? '\uFFFD' : character)).join('');

const typed = (type, body) => [body, { 'content-type': type }];
const escaped = (text) => text.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

const WRITERS = {
  json: (artist) => [{ title: 'a', artist }],
  form: (artist) => typed('application/x-www-form-urlencoded', new URLSearchParams({ title: 'a', artist }).toString()),
  multipart: (artist) =>
    typed(
      'multipart/form-data; boundary=b',
      `--b\r\nContent-Disposition: form-data; name="title"\r\n\r\na\r\n--b\r\nContent-Disposition: form-data; name=artist\r\n\r\n${artist}\r\n--b--\r\n`,
    ),
  xml: (artist) =>
    typed(
      'text/xml',
      `<any><title>a</title><artist>${[...artist].map((character) => `&#${character.codePointAt(0)};`).join('')}</artist></any>`,
    ),
  yaml: (artist) => typed('application/x-yaml', `title: a\nartist: ${escaped(JSON.stringify(artist))}\n`),
};

async function readers(shop) {
  const { root } = protobuf.parse((await shop.get('/api.proto')).text, { keepCase: true });
  const xml = new XMLParser({ parseTagValue: false, trimValues: false, htmlEntities: true });
  return {
    json: ({ text }) => JSON.parse(text),
    pure: ({ text }) => JSON.parse(text),
    secure: ({ text }) => JSON.parse(text.replace(/^while\(1\);/, '')),
    ascii: ({ bytes }) => JSON.parse(bytes.toString('ascii')),
    yaml: ({ text }) => YAML.parse(text, { version: '1.1' }),
    xml({ text }) {
      expect(XMLValidator.validate(text)).toBe(true);
      return Object.values(xml.parse(text))[0];
    },
    protobuf({ bytes, headers }) {
      const type = root.lookupType(headers['x-protobuf-message']);
      return type.toObject(type.decode(bytes), { defaults: true, longs: String });
    },
  };
}

test.for(Object.keys(WRITERS))('awkward text sent as %s comes back the same in every format', async (input) => {
  const shop = await openShop();
  const read = await readers(shop);
  const property = fc.asyncProperty(awkward, async (text) => {
    const artist = input === 'xml' ? beyondXml(text) : text;
    const { id } = (await shop.http('POST', '/albums', ...WRITERS[input](artist))).json;
    for (const [format, parse] of Object.entries(read)) {
      expect(parse(await shop.get(`/albums/${id}?format=${format}`)).artist, format).toBe(
        format === 'xml' ? beyondXml(artist) : artist,
      );
    }
    const script = (await shop.get(`/albums/${id}?callback=app.take`)).text;
    expect(script).not.toContain('<');
    expect(runInNewContext(script, { app: { take: (album) => album.artist } })).toBe(artist);
  });
  await fc.assert(property, { seed: 5, numRuns: 70, examples: PIECES.map((piece) => [piece]) });
});

test('a streamed list is one document in every format', async () => {
  const shop = await openShop();
  await Promise.all(
    times(7, (index) => Promise.all([shop.create('Album', { title: `- [${index}]` }), shop.create('Todo')])),
  );
  const streaming = await openShop({ place: shop.place, maxPageSize: 3 });
  for (const [format, parse] of Object.entries(await readers(shop))) {
    for (const path of [`/albums?format=${format}`, `/api/todos?format=${format}`])
      expect(parse(await streaming.get(path)), path).toEqual(parse(await shop.get(path)));
  }
  expect((await streaming.get('/albums?callback=f')).text).toBe((await shop.get('/albums?callback=f')).text);
  expect((await streaming.get('/albums?format=secure')).text).toMatch(/^while\(1\);\[/);
});

test('a 19-digit id is exact in every format, in and out', async () => {
  const id = '9876543210987654321';
  const shop = await openShop({ sample: true });
  for (const table of ['Sku', 'Article'])
    await shop.place.sql(`UPDATE "${table}" SET "restId" = '${id}' WHERE "restId" = '1'`);
  for (const [format, written] of Object.entries({
    json: `"sku_id":${id},`,
    xml: `<sku_id>${id}<`,
    yaml: `sku_id: ${id}\n`,
  })) {
    expect((await shop.get(`/seckillskus/${id}?format=${format}`)).text).toContain(written);
  }
  expect((await readers(shop)).protobuf(await shop.get(`/seckillskus/${id}?format=protobuf`)).data.sku_id).toBe(id);
  for (const body of [
    [`{"name":"a","article":{"id":${id}}}`],
    typed('text/yaml', `name: b\narticles:\n  - id: ${id}`),
    [`<a><name>c</name><articles><id>${id}</id></articles></a>`],
  ]) {
    expect((await shop.http('POST', '/column', ...body)).text).toContain(`"articles":[{"id":${id},`);
  }
});

test.for([
  ['YAML', () => typed('application/yaml', 'Title: no\nartist: 007\nprice: 9.50\nid: ~')],
  ['YAML with CR line ends', () => typed('application/yaml', 'title: no\rartist: 007\rprice: 9.5\r')],
  [
    'YAML with a merge',
    () => typed('application/yaml', 'base: &base { title: other, artist: 007 }\n<<: *base\ntitle: no\nprice: 9.5'),
  ],
  [
    'XML',
    () =>
      typed(
        'application/xml',
        '<?xml version="1.0"?>\n<a price="9.5">\n <TITLE><![CDATA[no]]></TITLE>\n <artist>007</artist>\n</a>',
      ),
  ],
  [
    'XML in its declared encoding',
    () =>
      typed(
        'application/xml',
        iconv.encode(
          '<?xml version="1.0" encoding="GBK"?><a><x>中</x><title>no</title><artist>007</artist><price> 9.5 </price></a>',
          'gbk',
        ),
      ),
  ],
  [
    'multipart with a stray file',
    () =>
      multipart([
        ['title', 'no'],
        ['artist', ['007', 'artist.txt']],
        ['price', '9.5'],
        ['cover', [Buffer.from([0xff, 0xd8]), 'a.jpg']],
      ]),
  ],
])("in %s, the field's type decides how text is read", async ([, body]) => {
  expect((await (await openShop()).http('POST', '/albums', ...(await body()))).json).toEqual({
    id: '1',
    title: 'no',
    artist: '007',
    price: 9.5,
  });
});

test.for([
  ['application/xml', '<a>\n<title>x</a>', /XML at line 2/],
  ['application/xml', '<!DOCTYPE a [<!ENTITY e "x">]><a><title>&e;</title></a>', /DTD/],
  ['application/xml', '<a>'.repeat(40), /GIMLET_MAX_NESTING/],
  ['application/yaml', 'title: a\n  b: : c', /YAML at line/],
  ['application/yaml', 'title: *nowhere', /anchor/],
  ['application/yaml', `a: ${'['.repeat(100_000)}`, /GIMLET_MAX_NESTING/],
  [
    'application/yaml',
    `a: &a [x]\n${times(9, (level) => `${'bcdefghij'[level]}: &${'bcdefghij'[level]} [${`*${'abcdefghi'[level]},`.repeat(9)}]`).join('\n')}`,
    /aliases/,
  ],
  ['application/yaml', 'a: &a [*a]', /aliases/],
  [
    'multipart/form-data; boundary=b',
    '--b\r\nContent-Disposition: form-data; name="title"\r\n\r\nunfinished',
    /closing boundary/,
  ],
  [
    'multipart/form-data; boundary=b',
    Buffer.from('--b\r\nContent-Disposition: form-data; name="title"\r\n\r\nCaf\xe9\r\n--b--', 'latin1'),
    /not valid UTF-8/,
  ],
])('malformed %s (case %#) gets a 400 that says why', async ([type, body, cause]) => {
  expect(await (await openShop()).http('POST', '/albums', ...typed(type, body))).toMatchObject({
    status: 400,
    json: { message: expect.stringMatching(cause) },
  });
});

test('Accept picks the format, and JSON wins for anything and for browsers', async () => {
  const shop = await openShop({ sample: true });
  const browser = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8';
  for (const [accept, data, page] of [
    ['*/*', 'application/json', 'text/html'],
    [browser, 'application/json', 'text/html'],
    ['image/png', 'application/json', 'text/html'],
    ['application/json, text/plain, */*', 'application/json', 'application/json'],
    ['*/*, application/xml; charset=utf-8', 'application/xml', 'application/xml'],
    ['application/json;q=0.5, application/x-yaml;q=0.9, text/html;q=0.1', 'application/yaml', 'application/yaml'],
    ['application/x-protobuf', 'application/x-protobuf', 'application/x-protobuf'],
  ]) {
    const replies = [await shop.get('/albums/404', { accept }), await shop.get('/', { accept })];
    expect(
      replies.map(({ headers }) => headers['content-type'].split(';')[0]),
      accept,
    ).toEqual([data, page]);
    expect(replies[0].headers.vary).toMatch(/Accept(,|$)/);
  }
});

test('JSONP is for visitors only, and its callback must be an identifier', async () => {
  const shop = await openShop();
  for (const client of [shop, await newUser(shop, 'member')])
    expect((await client.get('/todos?callback=f')).status).toBe(401);
  expect(await shop.get('/ping?callback=f')).toMatchObject({
    text: 'f({"message":"pong"});',
    headers: { 'content-type': 'application/javascript; charset=utf-8' },
  });
  expect(await shop.get('/ping?callback=alert(1)')).toMatchObject({
    status: 400,
    text: expect.not.stringContaining('alert'),
  });
});
