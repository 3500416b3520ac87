import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { multipart, times } from '../support/client.ts';
import { seededDice } from '../support/dice.ts';
import { expandedOf, operationsOf, responseChecker } from '../support/openapi.ts';
import { newPlace } from '../support/place.ts';
import { openShop } from '../support/shop.ts';
import { fillStore } from '../support/store.ts';
import { awkwardText, awkwardValue, damaged, ROUNDS, SEED } from './values.ts';

const FITTING = { string: ['jazz', '2'], integer: [1, 2], number: [9.99], boolean: [true, false] };
const asText = (value) => (typeof value === 'string' ? value : JSON.stringify(value)).toWellFormed();
const asPairs = (fields) => Object.entries(fields).map(([key, value]) => [key, asText(value)]);

const WRITERS = {
  'application/json': (fields) => JSON.stringify(fields),
  'application/yaml': (fields) => stringify(fields),
  'application/x-www-form-urlencoded': (fields) => String(new URLSearchParams(asPairs(fields))),
  'application/xml': (fields) =>
    `<body>${asPairs(fields)
      .map(([key, text]) => `<${key}>${text.replace(/[<&>]/g, (mark) => `&#${mark.charCodeAt(0)};`)}</${key}>`)
      .join('')}</body>`,
};

function randomValue(dice, schema, faults) {
  if (dice.chance(faults)) return dice.chance(0.6) ? awkwardText(dice) : awkwardValue(dice);
  if (schema.type === 'array') return times(dice.below(3), () => randomValue(dice, schema.items, faults));
  if (schema.format === 'date-time') return dice.pick(['2031-01-01T00:00:00Z', '2032-01-01 09:30:00']);
  if (schema.type !== 'object') return dice.pick(schema.enum ?? schema.examples ?? FITTING[schema.type]);
  if (!schema.properties) return { [awkwardText(dice)]: awkwardValue(dice) };
  const sent = Object.entries(schema.properties).filter(([key]) => schema.required?.includes(key) || dice.chance(0.5));
  return Object.fromEntries(sent.map(([key, inner]) => [key, randomValue(dice, inner, faults)]));
}

async function bodyOf(dice, { requestBody }, faults) {
  if (!requestBody) return [undefined, {}];
  const [type, { schema }] = dice.pick(Object.entries(requestBody.content));
  const fields = Object(randomValue(dice, schema, faults));
  const asPart = ([key, text]) => [
    key,
    schema.properties[key]?.items?.format ? [text, asText(awkwardText(dice))] : text,
  ];
  const [body, headers] = WRITERS[type]
    ? [WRITERS[type](fields), { 'content-type': type }]
    : await multipart(asPairs(fields).map(asPart));
  if (dice.chance(faults / 3)) headers['content-type'] += `; charset=${dice.pick(['gbk', 'utf-16', 'none', ''])}`;
  return [dice.chance(faults) ? damaged(dice, String(body)) : body, headers];
}

async function requestOf(dice, operation, shared, faults) {
  const [body, headers] = await bodyOf(dice, operation, faults);
  const query = new URLSearchParams();
  let path = operation.template;
  for (const listed of operation.parameters) {
    const { name, in: place, schema, example } = listed.$ref ? shared[listed.$ref.split('/').at(-1)] : listed;
    const text = asText(randomValue(dice, { examples: example && [example, '2'], ...schema }, faults));
    if (place === 'path') path = path.replace(`{${name}}`, encodeURIComponent(text.trim() || '0'));
    else if (dice.chance(0.5)) continue;
    else if (place === 'query') query.append(name, text);
    else headers[name] = encodeURIComponent(text);
  }
  return [
    operation.method,
    `${path}?${dice.chance(faults / 3) ? encodeURI(damaged(dice, String(query))) : query}`,
    body,
    headers,
  ];
}

test('random requests from the OpenAPI document get a documented answer, and never a 5xx', async () => {
  const place = await newPlace();
  await fillStore(place);
  const shop = await openShop({ place, access: 'open', rateLimit: 0 });
  const document = (await shop.get('/swagger/doc.json')).json;
  const operations = operationsOf(document).filter(({ tags }) => tags[0] !== 'Other paths');
  const check = responseChecker(document);
  const dice = seededDice(SEED);
  const statuses = new Set();
  for (let round = 0; round < 2 * ROUNDS; round++) {
    // Records are deleted last, so that the other routes have some to work on. So each gets several tries.
    const tries = ({ method }) => (method !== 'DELETE' ? 1 : round > 1.5 * ROUNDS ? 4 : 0);
    for (const operation of operations.flatMap((each) => times(tries(each), () => each))) {
      const request = await requestOf(dice, operation, document.components.parameters, [0, 0.3, 0.3][round % 3]);
      const reply = await shop.http(...request);
      expect(reply.status, JSON.stringify(request)).toBeLessThan(500);
      check(reply.status < 300 && /[?&]expand=all(&|$)/.test(request[1]) ? expandedOf(operation) : operation, reply);
      statuses.add(reply.status);
    }
  }
  expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 204, 400, 401, 404, 409, 415]));
});
