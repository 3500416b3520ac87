import { badInput } from '../../graphql/errors.ts';
import { encodeId } from '../../graphql/ids.ts';
import type { InputOf, Selected } from '../../graphql/typed.ts';
import {
  type EnvelopeCode,
  envelopeFamily,
  idRecord,
  LIST_SUCCESS,
  pagedList,
  pagerOf,
  pageVariables,
} from '../../rest/envelope.ts';
import { expandable } from '../../rest/expansion.ts';
import { PAGE_ARGUMENTS, PAGE_QUERY, PAGE_VARIABLES } from '../../rest/paging.ts';
import { route, USER_ERRORS } from '../../rest/route.ts';
import { type Bound, digits, integer, money, noted, record, text, time, type ValueOf } from '../../rest/shape.ts';
import { SKU_EXPANSION } from './expansion.ts';

const sku = record('Sku', {
  sku_id: digits,
  cost_price: noted(money, { about: 'The sale price.' }),
  create_time: time,
  end_time: time,
  sku_image: text,
  sku_price: noted(money, { about: 'The list price.' }),
  start_time: time,
  stock_count: noted(integer, { about: 'The units left.' }),
  sku_title: text,
  raw_stock: noted(integer, { about: 'The initial stock.' }),
  exposed_key: noted(text, { about: 'Empty unless the sale is live.' }),
});

const newSku = record('NewSku', { title: text, sku_id: digits });

const SKU = `sku_id: restId cost_price: salePrice create_time: createdAt end_time: endsAt image sku_price: listPrice
  start_time: startsAt stock_count: remainingStock sku_title: title raw_stock: initialStock saleKey`;

const asSku = (row: Selected<'Sku', typeof SKU>): ValueOf<typeof sku> => ({
  ...row,
  sku_image: row.image ?? '',
  exposed_key: row.saleKey ?? '',
});

const FIELDS = {
  title: noted(text, { about: 'Required in a new SKU.', example: 'Signed first pressing' }),
  rawStock: noted(integer, { about: '1 in a new SKU unless given.', example: 10 }),
  sku_title: noted(text, { about: 'The same as title.' }),
  raw_stock: noted(integer, { about: 'The same as rawStock.' }),
  cost_price: noted(money, { example: 9.9 }),
  sku_price: noted(money, { example: 19.9 }),
  sku_image: text,
  start_time: time,
  end_time: time,
  per_buyer_limit: integer,
};

function inputOf(fields: Bound<typeof FIELDS>): InputOf<'SkuUpdateInput'> {
  return {
    title: fields.title ?? fields.sku_title,
    initialStock: fields.rawStock ?? fields.raw_stock,
    salePrice: fields.cost_price,
    listPrice: fields.sku_price,
    image: fields.sku_image,
    startsAt: fields.start_time,
    endsAt: fields.end_time,
    perBuyerLimit: fields.per_buyer_limit,
  };
}

const FAULT_CODES: Record<string, EnvelopeCode> = {
  'GET /seckillskus': [20010001, '获取商品列表失败'],
  'POST /seckillskus': [20010002, '创建商品失败'],
  'PUT /seckillskus/:id': [20010003, '更新商品失败'],
  'DELETE /seckillskus/:id': [20010004, '删除商品失败'],
};
const COUNT_FAULT: EnvelopeCode = [20010005, '统计商品失败'];

export const skuRoutes = envelopeFamily({
  name: 'SKUs',
  inputNames: {
    initialStock: 'raw_stock',
    salePrice: 'cost_price',
    listPrice: 'sku_price',
    image: 'sku_image',
    startsAt: 'start_time',
    endsAt: 'end_time',
    perBuyerLimit: 'per_buyer_limit',
    albumId: 'album_id',
  },
  faultCode: ({ method, path }, field) => (field === 'totalCount' ? COUNT_FAULT : FAULT_CODES[`${method} ${path}`]),
  routes: expandable(
    SKU_EXPANSION,
    [sku, newSku, idRecord],
    [
      route({
        method: 'GET',
        path: '/seckillskus',
        summary: 'List a page of SKUs',
        query: { ...PAGE_QUERY, title: noted(text, { about: 'The whole title.' }) },
        operation: `query (${PAGE_VARIABLES}, $filter: SkuFilter) {
        result: skus(${PAGE_ARGUMENTS}, filter: $filter) { nodes { ${SKU} } totalCount }
      }`,
        variables: (request) => ({ ...pageVariables(request), filter: { title: request.query.title } }),
        successMessage: LIST_SUCCESS,
        gives: pagedList(sku),
        body: (page, request) => ({
          list: page.nodes.map(asSku),
          pager: pagerOf(request, page.totalCount),
        }),
      }),
      route({
        method: 'GET',
        path: '/seckillskus/:id',
        summary: 'Read a SKU',
        operation: `query ($id: ID!) { result: sku(id: $id) { ${SKU} kind version } }`,
        version: ({ version }) => version,
        variables: ({ id }) => ({ id: encodeId('Sku', id) }),
        gives: sku,
        body(row) {
          if (row.kind !== 'SALE') throw badInput([], 'NOT_FOUND');
          return asSku(row);
        },
      }),
      route({
        method: 'POST',
        path: '/seckillskus',
        summary: 'Add a SKU',
        takes: FIELDS,
        operation: `mutation ($input: SkuCreateInput!) { result: skuCreate(input: $input) { sku { title sku_id: restId } ${USER_ERRORS} } }`,
        variables({ fields }) {
          const input = inputOf(fields);
          return { input: { ...input, title: input.title ?? '', initialStock: input.initialStock ?? 1 } };
        },
        gives: newSku,
        body: ({ sku }) => sku,
      }),
      route({
        method: 'PUT',
        path: '/seckillskus/:id',
        summary: 'Change the fields that are sent',
        takes: FIELDS,
        operation: `mutation ($id: ID!, $ifVersion: Int, $input: SkuUpdateInput!) { result: skuUpdate(id: $id, ifVersion: $ifVersion, input: $input) { sku { id: restId } ${USER_ERRORS} } }`,
        variables: ({ id, fields }) => ({ id: encodeId('Sku', id), input: inputOf(fields) }),
        gives: idRecord,
        body: ({ sku }) => sku,
      }),
      route({
        method: 'DELETE',
        path: '/seckillskus/:id',
        summary: 'Delete a SKU that has no orders',
        operation: `mutation ($id: ID!, $ifVersion: Int) { result: skuDelete(id: $id, ifVersion: $ifVersion) { ${USER_ERRORS} } }`,
        variables: ({ id }) => ({ id: encodeId('Sku', id) }),
        errors: ['IN_USE'],
        gives: idRecord,
        body: (_, { id }) => ({ id }),
      }),
    ],
  ),
});
