import { readFileSync } from 'node:fs';
import { buildSchema, getNamedType, getNullableType, isLeafType, isListType, isNonNullType } from 'graphql';
import { times } from '../support/client.ts';
import { awkwardText, awkwardValue, damaged } from './values.ts';

const schema = buildSchema(readFileSync(new URL('../../schema.graphql', import.meta.url), 'utf8'));
const encoded = (text) => Buffer.from(text).toString('base64url');

const BY_NAME = {
  after: [
    null,
    null,
    encoded('Album.OLDEST:1:0'),
    encoded('Article.MOST_VIEWED:9999999999:-1'),
    encoded('Change:1:1893456000000'),
  ],
  before: [null, null, null, encoded('Album.OLDEST:2:1893456000000'), encoded('Sku.PRICE_ASC:1:5')],
  offset: [null, null, null, 1],
  login: ['member@example.com'],
  email: ['a@example.com', 'member@example.com', null],
  mobile: ['13800138000', '+447700900123'],
  code: ['1234'],
  password: ['correct horse'],
};

const BY_TYPE = {
  ID: [
    'jazz',
    encoded('Artist:john coltrane'),
    '1',
    '1',
    '1',
    '2',
    '3',
    ...['Album', 'Article', 'Sku', 'Todo', 'Order', 'User', 'Revision', 'Checkout', 'Webhook'].map((type) =>
      encoded(`${type}:1`),
    ),
  ],
  String: ['jazz', 'Blue Train', 'how-to-clean-a-record', '1'],
  Int: [0, 1, 1, 2, 3],
  Float: [10, -12.5, 0, 1e-7, 1e21],
  JSONObject: [{}, { label: 'Verve', tracks: [{ seconds: 1.5 }, null] }],
  Boolean: [true, false],
  Money: ['9.99', 20, '0', '999999999999.99'],
  Date: ['1990-04-23', '2030-01-01'],
  CountryCode: ['DE', 'gb'],
  Currency: ['EUR', 'JPY'],
  DateTime: ['2030-01-01T00:00:00Z', '2031-01-01T00:00:00+08:00', '9999-12-31T23:59:59-23:00'],
  Upload: ['a file'],
};

class EnumValue {
  constructor(name) {
    this.toJSON = () => name;
  }
}

function literal(value) {
  if (value instanceof EnumValue) return value.toJSON();
  if (Array.isArray(value)) return `[${value.map(literal)}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  return `{${Object.entries(value).map(([key, inner]) => `${key}: ${literal(inner)}`)}}`;
}

export const rootFields = (type) => Object.values(schema.getRootType(type).getFields());

/** A random operation on one root field. `faults` is the share of its values that are awkward, or of the wrong type. */
export function randomOperation(dice, type, root, faults) {
  const declared = [];
  const variables = {};
  let aliases = 0;
  const given = (inputs) => Object.values(inputs).filter((input) => isNonNullType(input.type) || dice.chance(0.3));

  function randomValue(name, wrapped) {
    const type = getNullableType(wrapped);
    if (dice.chance(faults)) return dice.chance(0.7) ? awkwardText(dice) : awkwardValue(dice);
    if (isListType(type)) return times(dice.below(3), () => randomValue(name, type.ofType));
    if (type.getValues) return new EnumValue(dice.pick(type.getValues()).name);
    if (!type.getFields) return dice.pick(BY_NAME[name] ?? BY_TYPE[type.name]);
    return Object.fromEntries(
      given(type.getFields()).map((field) => [field.name, randomValue(field.name, field.type)]),
    );
  }

  function argument({ name, type }) {
    const value = randomValue(name, type);
    if (dice.chance(0.5)) return `${name}: ${literal(value)}`;
    const variable = `v${declared.length}`;
    const hasDefault = dice.chance(0.1);
    declared.push(`$${variable}: ${type}${hasDefault ? ` = ${literal(value)}` : ''}`);
    if (!hasDefault) variables[variable] = value;
    return `${name}: $${variable}`;
  }

  function selection(type, depth) {
    if (!type.getInterfaces().length && type.name === 'Node')
      return `{ __typename ${times(3, () => dice.pick(schema.getPossibleTypes(type))).map((one) => `... on ${one} ${selection(one, depth)}`)} }`;
    const usable = Object.values(type.getFields()).filter((each) => depth < 4 || isLeafType(getNamedType(each.type)));
    return `{ __typename ${times(usable.length && 1 + dice.below(4), () => field(dice.pick(usable), depth + 1))} }`;
  }

  function field({ name, args, type }, depth) {
    const list = given(args).map(argument);
    const named = getNamedType(type);
    const directive = dice.chance(0.02)
      ? `@include(${argument({ name: 'if', type: schema.getDirective('include').args[0].type })})`
      : '';
    return `a${aliases++}: ${name}${list.length ? `(${list})` : ''} ${directive} ${isLeafType(named) ? '' : selection(named, depth)}`;
  }

  const body = field(root, 0);
  const query = `${type} ${declared.length ? `(${declared})` : ''} { ${body} }`;
  return { query: dice.chance(faults / 2) ? damaged(dice, query) : query, variables };
}
