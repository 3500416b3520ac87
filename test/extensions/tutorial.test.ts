import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { newUser } from '../support/accounts.ts';
import { spawnShop } from '../support/program.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

/** A request, its body as it comes, and the type of that, unless it is JSON. */
const CALLS = [
  ['GET /pong', '{"message":"pong"}'],
  ['GET /bye', 'Goodbye, World!', 'text/plain'],
  ['GET /index2', '{"message":"ok"}'],
  ['GET /hello?name=Gopher', '{"message":"Hello, Gopher"}'],
  ['GET /hello', '{"message":"Hello, World!"}'],
  ['GET /hello?name=%3Cb%3E', '{"message":"Hello, \\u003cb\\u003e"}'],
  ['GET /v1/hello', '{"message":"hello"}'],
  ['GET /v2/hello', '{"message":"hello v2"}'],
  ...['GET', 'POST', 'PUT', 'DELETE'].map((method) => [`${method} /book`, `{"message":"${method}"}`]),
  ['GET /search?q=Gin', '{"query":"Gin"}'],
  ['GET /search?keyword=gin&page=2', '{"keyword":"gin","page":"2"}'],
  ['GET /search?keyword=gin', '{"keyword":"gin","page":"1"}'],
  ['POST /submit name=Gopher', '{"submitted_name":"Gopher"}'],
  ['POST /json {"name":"a","age":1}', '{"name":"a","age":1}'],
  ['POST /form name=a&age=1', '{"name":"a","age":"1"}'],
  ['GET /querystring?name=a&age=1', '{"name":"a","age":"1"}'],
  ['GET /user/1/admin', '{"data":"1","name":"admin"}'],
  ['GET /animal/dog/jiao/wangwang', 'name is dog, action is wangwang', 'text/plain'],
  ['GET /animal/%3Cb%3E/a', 'name is <b>, action is a', 'text/plain'],
  ['GET /animal/login?name=dog&password=x', 'name is dog, password is x。', 'text/plain'],
  ['GET /divide/6/3', '{"result":2}'],
  ['GET /public', '{"message":"This is a public endpoint"}'],
  ['GET /someJSON', '{"message":"hey","status":200}'],
  ['GET /someXML', '<map><message>hey</message><status>200</status></map>', 'application/xml'],
  ['GET /someYAML', 'message: hey\nstatus: 200\n', 'application/yaml'],
  ['GET /moreJSON', '{"user":"Lena","Message":"hey","Number":123}'],
  ['GET /someProtoBuf', String(Buffer.from('0a047465737418011802', 'hex')), 'application/x-protobuf'],
  ['GET /JSONP?callback=x', 'x({"foo":"bar"});', 'application/javascript'],
  [
    'GET /jsonp?callback=x',
    'x({"title":"标题-jsonp","desc":"说明-jsonp","content":"内容-jsonp"});',
    'application/javascript',
  ],
  ['GET /login', expect.stringContaining('action="login"'), 'text/html'],
  ['GET /upload', expect.stringContaining('action="upload"'), 'text/html'],
];

test("with the arguments of npm start, the tutorials' calls are answered", async () => {
  const { scripts } = JSON.parse(readFileSync(`${ROOT}/package.json`, 'utf8'));
  const [, file] = / --extend (\S+)$/.exec(scripts.start);
  const shop = await spawnShop({ args: ['--extend', ROOT + file] });
  const member = await newUser(shop, 'member');
  await newUser(shop, 'admin', 'ADMIN');
  for (const [call, body, type = 'application/json'] of CALLS) {
    const [method, path, sent] = call.split(' ');
    const { status, text, headers } = await shop.http(method, path, sent, FORM);
    expect([status, text, headers['content-type'].split(';')[0]], call).toEqual([200, body, type]);
  }
  expect(await shop.get('/divide/6/0')).toMatchObject({ status: 400, text: '{"error":"Division by zero"}' });
  expect((await shop.get('/divide/6/x')).status).toBe(400);
  expect([(await shop.get('/private')).status, (await member.get('/private')).json]).toEqual([
    401,
    { message: 'This is a private endpoint' },
  ]);
});

test('gimlet serve does not answer them', async () => {
  expect((await (await spawnShop()).get('/pong')).status).toBe(404);
});
