// An album's page with Pothos's Prisma plugin, which plans one Prisma call for all that a query selects.
import { createRequire } from 'node:module';
import SchemaBuilder from '@pothos/core';
import PrismaPlugin, { prismaConnectionHelpers } from '@pothos/plugin-prisma';
import RelayPlugin from '@pothos/plugin-relay';
import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';

// ../peers.ts generates both.
const require = createRequire(import.meta.url);
const { PrismaClient } = require('../node_modules/.cache/catalogue/client');
const dmmf = require('../node_modules/.cache/catalogue/datamodel.json');

const prisma = new PrismaClient({ adapter: new PrismaBetterSqlite3({ url: process.argv[3] }) });

const builder = new SchemaBuilder({
  plugins: [PrismaPlugin, RelayPlugin],
  defaultFieldNullability: false,
  prisma: { client: prisma, dmmf },
  relay: { nodesOnConnection: true },
});

const PUBLISHED = { article: { state: 'PUBLISHED' } };

/** @param {Date} now */
const liveAt = (now) => ({
  remainingStock: { gt: 0 },
  AND: [{ OR: [{ startsAt: null }, { startsAt: { lte: now } }] }, { OR: [{ endsAt: null }, { endsAt: { gt: now } }] }],
});

// With a `select` of its own, a type reads only the columns that a query asks for.
const select = { id: true };

const Genre = builder.prismaObject('Genre', { select, fields: (t) => ({ name: t.exposeString('name') }) });

const Article = builder.prismaObject('Article', {
  select,
  fields: (t) => ({ title: t.exposeString('title'), permalink: t.exposeString('permalink') }),
});

const Sku = builder.prismaObject('Sku', {
  select,
  fields: (t) => ({
    id: t.id({ select: { restId: true }, resolve: ({ restId }) => Buffer.from(`Sku:${restId}`).toString('base64url') }),
    salePrice: t.string({
      select: { salePrice: true },
      resolve: ({ salePrice }) => (Number(salePrice) / 100).toFixed(2),
    }),
    remainingStock: t.exposeInt('remainingStock'),
  }),
});

builder.prismaObject('Artist', {
  select,
  fields: (t) => ({
    name: t.exposeString('name'),
    albums: t.relatedConnection('albums', { cursor: 'id', query: { orderBy: [{ createdAt: 'asc' }, { id: 'asc' }] } }),
  }),
});

const articleLinks = prismaConnectionHelpers(builder, 'ArticleAlbum', {
  cursor: 'articleId_albumId',
  query: { where: PUBLISHED, orderBy: [{ article: { createdAt: 'asc' } }, { articleId: 'asc' }] },
  select: (nodeSelection) => ({ article: nodeSelection() }),
  resolveNode: ({ article }) => article,
});

builder.prismaObject('Album', {
  select,
  fields: (t) => ({
    title: t.exposeString('title'),
    cover: t.string({
      nullable: true,
      args: { width: t.arg.int() },
      select: { cover: true },
      resolve: ({ cover }, { width }) => (width && cover?.startsWith('/static/') ? `${cover}?width=${width}` : cover),
    }),
    recordedBy: t.relation('recordedBy', { nullable: true }),
    genres: t.field({
      type: [Genre],
      select: (_, __, nested) => ({ genres: { orderBy: { position: 'asc' }, select: { named: nested(true) } } }),
      resolve: ({ genres }) => genres.map(({ named }) => named),
    }),
    offer: t.field({
      type: Sku,
      nullable: true,
      select: (_, __, nested) => ({
        skus: nested({
          where: liveAt(new Date()),
          orderBy: [{ salePrice: 'asc' }, { perBuyerLimit: 'desc' }, { id: 'asc' }],
          take: 1,
        }),
      }),
      resolve: ({ skus }) => skus[0],
    }),
    articles: t.connection(
      {
        type: Article,
        select: (args, context, nested) => ({
          // The helper would look for the selection under `edges`.
          articles: articleLinks.getQuery(args, context, (query) => nested(query, ['nodes'])),
        }),
        resolve: (album, args, context) => ({ ...articleLinks.resolve(album.articles, args, context), album }),
      },
      {
        fields: (t) => ({
          // A relation's `_count` would group the whole table of links, and a page that holds them all needs no count.
          totalCount: t.int({
            resolve: ({ album, edges, pageInfo }) =>
              pageInfo.hasNextPage || pageInfo.hasPreviousPage
                ? prisma.articleAlbum.count({ where: { albumId: album.id, ...PUBLISHED } })
                : edges.length,
          }),
        }),
      },
    ),
  }),
});

builder.queryType({
  fields: (t) => ({
    album: t.prismaField({
      type: 'Album',
      nullable: true,
      args: { id: t.arg.id({ required: true }) },
      resolve: (query, _, { id }) => prisma.album.findUnique({ ...query, where: { restId: id } }),
    }),
  }),
});

export const schema = builder.toSchema();
