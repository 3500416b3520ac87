import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { openShop } from '../support/shop.ts';

const FORM = 'application/x-www-form-urlencoded';
const post = (shop, body, type, path = '/albums') => shop.http('POST', path, body, type && { 'content-type': type });

test.for([
  ['JSON labelled as a form', '{"title":"Café","price":9.5}', FORM],
  ['JSON without a label', '{"title":"Café","price":9.5}', undefined],
  [
    'keys in any case, where the last wins',
    '{"title":"a","TITLE":"b","title":"Café","Title":null,"Price":9.5,"x":1}',
    'application/json',
  ],
  ['a byte-order mark', '\uFEFF{"title":"Café","price":9.50}', 'application/json'],
  [
    'UTF-16 with its mark',
    iconv.encode('{"title":"Café","price":9.5}', 'utf16le', { addBOM: true }),
    'application/json',
  ],
  ['Latin-1', iconv.encode('{"title":"Café","price":9.5}', 'latin1'), 'application/json; charset=ISO-8859-1'],
  ['a form', 'title=Caf%C3%A9&PRICE=9.5', FORM],
  ['a form that curl did not escape', 'title=Café&price=9.5\n', FORM],
  ['a form in Windows-1252', 'title=Caf%E9&price=9.5', `${FORM}; charset=windows-1252`],
])('%s is read', async ([, body, type]) => {
  expect((await post(await openShop(), body, type)).json).toEqual({ id: '1', title: 'Café', artist: '', price: 9.5 });
});

test.for([
  ['gbk', '爵士乐 丂'],
  ['shift_jis', 'ジャズ表'],
  ['windows-1252', '“€5”'],
])('text in %s is decoded, in JSON and in a form', async ([charset, title]) => {
  const shop = await openShop();
  const escaped = [...iconv.encode(title, charset)].map((byte) =>
    byte > 0x3f && byte < 0x7f ? String.fromCharCode(byte) : `%${byte.toString(16)}`,
  );
  expect(
    (await post(shop, iconv.encode(JSON.stringify({ title }), charset), `application/json; charset=${charset}`)).json
      .title,
  ).toBe(title);
  expect((await post(shop, `title=${escaped.join('')}`, `${FORM}; charset=${charset}`)).json.title).toBe(title);
});

test.for([
  ['{"title":"a","price":"9.99"}', 'application/json', 400, 'price must be a number'],
  ['{"id":5,"title":["a"]}', 'application/json', 400, 'id must be text; title must be text'],
  ['{"title":"a","price":9.990000000000000001}', 'application/json', 400, 'two decimals'],
  ['{"title":"a","price":1e999}', 'application/json', 400, 'price must be from 0'],
  ['{"title":"\\ud800"}', 'application/json', 400, 'surrogate'],
  ['{\n"title": "a",}', 'application/json', 400, 'line 2'],
  ['[{"title":"a"}]', 'application/json', 400, 'object'],
  ['', 'application/json', 400, 'empty'],
  [`{"a":${'['.repeat(100_000)}`, 'application/json', 400, 'GIMLET_MAX_NESTING'],
  [Buffer.from('{"title":"Caf\xe9"}', 'latin1'), 'application/json', 400, 'not valid UTF-8'],
  ['title=Caf%E9', FORM, 400, 'not valid UTF-8'],
  ['title=a&price=cheap', FORM, 400, 'price must be a number'],
  ['{"title":"a"}', 'application/json; charset=klingon', 415, 'klingon'],
  ['title,price', 'text/csv', 415, 'application/json'],
  [`{"title":"${'a'.repeat(3_000_000)}"}`, 'application/json', 413, 'GIMLET_MAX_BODY'],
])('bad body %# is refused with its cause, and stores nothing', async ([body, type, status, cause]) => {
  const shop = await openShop();
  const reply = await post(shop, body, type);
  expect([reply.status, reply.json.message]).toEqual([status, expect.stringContaining(cause)]);
  expect((await shop.get('/albums')).json).toEqual([]);
});

test('a form spells booleans in several ways, and JSON in one', async () => {
  const shop = await openShop();
  await shop.create('Todo');
  const completed = async (body) =>
    (await shop.http('PUT', '/api/todos/1', body, { 'content-type': FORM })).json.data?.completed;
  for (const word of ['1', 'T', 'true', 'On']) expect(await completed(`title=a&completed=${word}`)).toBe(true);
  for (const word of ['0', 'f', 'FALSE', 'off']) expect(await completed(`title=a&completed=${word}`)).toBe(false);
  for (const body of ['title=a&completed=yes', '{"title":"a","completed":"true"}'])
    expect(await completed(body)).toBeUndefined();
});

test('the envelope family reads the query string too, and the body wins', async () => {
  const shop = await openShop();
  expect((await post(shop, undefined, undefined, '/seckillskus?title=Only+the+query')).json.data.title).toBe(
    'Only the query',
  );
  await post(shop, { title: 'Body' }, undefined, '/seckillskus?title=Query&rawStock=7');
  expect((await shop.get('/seckillskus/2')).json.data).toMatchObject({ sku_title: 'Body', raw_stock: 7 });
});

test('a time without an offset is read in the configured zone, and the zero time unsets one', async () => {
  const shop = await openShop({ timeZone: 'Asia/Shanghai' });
  await post(
    shop,
    { title: 'a', start_time: '2031-03-01 09:30:00', end_time: '2031-03-02T00:00:00-01:00' },
    undefined,
    '/seckillskus',
  );
  expect((await shop.get('/seckillskus/1')).json.data).toMatchObject({
    start_time: '2031-03-01T01:30:00.000Z',
    end_time: '2031-03-02T01:00:00.000Z',
  });
  await shop.http('PUT', '/seckillskus/1', { end_time: '0001-01-01T00:00:00Z' });
  expect(await shop.ask('{ sku(id: 1) { endsAt } }')).toEqual({ endsAt: null });
  expect((await shop.http('PUT', '/seckillskus/1', { end_time: '2031-02-30 00:00:00' })).json.data[0]).toContain(
    'end_time',
  );
});

test("a time may leave out its seconds, as a browser's form does", async () => {
  const shop = await openShop({ timeZone: 'Asia/Shanghai' });
  await shop.http('POST', '/seckillskus', { title: 'a', start_time: '2031-07-01T09:00' });
  expect(await shop.ask('{ sku(id: 1) { startsAt } }')).toEqual({ startsAt: '2031-07-01T01:00:00.000Z' });
});
