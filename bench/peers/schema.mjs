// The schema that Mercurius and plain Yoga both serve: Pothos, with one Prisma call in each resolver.
import { createHmac, hash, timingSafeEqual } from 'node:crypto';
import SchemaBuilder from '@pothos/core';
import { prisma } from './prisma.mjs';

const key = hash('sha256', `access token:${process.env.GIMLET_SECRET}`, 'buffer');

/** Checks the token's signature and expiry, but no session. @param {string | null | undefined} authorization */
export function contextOf(authorization) {
  if (!authorization) return {};
  const [header, payload, signature] = authorization.slice('Bearer '.length).split('.');
  const isGenuine = timingSafeEqual(
    createHmac('sha256', key).update(`${header}.${payload}`).digest(),
    Buffer.from(signature, 'base64url'),
  );
  const { sub, exp } = JSON.parse(Buffer.from(payload, 'base64url').toString());
  return isGenuine && exp * 1000 > Date.now() ? { userId: Number(sub) } : {};
}

const builder = new SchemaBuilder({ defaultFieldNullability: false });

const Album = builder.objectRef('Album').implement({
  fields: (t) => ({
    restId: t.exposeString('restId'),
    title: t.exposeString('title'),
    artist: t.exposeString('artist'),
    price: t.string({ resolve: ({ price }) => (Number(price) / 100).toFixed(2) }),
  }),
});

const Todo = builder.objectRef('Todo').implement({
  fields: (t) => ({
    restId: t.exposeString('restId'),
    title: t.exposeString('title'),
    completed: t.exposeBoolean('completed'),
  }),
});

const PageInfo = builder.objectRef('PageInfo').implement({
  fields: (t) => ({
    hasNextPage: t.exposeBoolean('hasNextPage'),
    endCursor: t.exposeString('endCursor', { nullable: true }),
  }),
});

const pageOf = (Type) =>
  builder.objectRef(`${Type.name}Connection`).implement({
    fields: (t) => ({ nodes: t.expose('nodes', { type: [Type] }), pageInfo: t.expose('pageInfo', { type: PageInfo }) }),
  });

/** @param {{ id: number }[]} rows @param {number} first */
function page(rows, first) {
  const nodes = rows.slice(0, first);
  return { nodes, pageInfo: { hasNextPage: rows.length > first, endCursor: btoa(String(nodes.at(-1)?.id)) } };
}

builder.queryType({
  fields: (t) => ({
    album: t.field({
      type: Album,
      nullable: true,
      args: { id: t.arg.id({ required: true }) },
      resolve: (_, { id }) => prisma.album.findUnique({ where: { restId: id } }),
    }),
    albums: t.field({
      type: pageOf(Album),
      args: { first: t.arg.int({ required: true }), after: t.arg.string() },
      resolve: async (_, { first, after }) =>
        page(
          await prisma.album.findMany({
            where: { id: { gt: after ? Number(atob(after)) : 0 } },
            orderBy: { id: 'asc' },
            take: first + 1,
          }),
          first,
        ),
    }),
    todos: t.field({
      type: pageOf(Todo),
      args: { first: t.arg.int({ required: true }) },
      resolve: async (_, { first }, { userId = -1 }) =>
        page(
          await prisma.todo.findMany({
            where: { ownerId: userId },
            orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
            take: first + 1,
          }),
          first,
        ),
    }),
  }),
});

const AlbumUpdateInput = builder.inputType('AlbumUpdateInput', {
  fields: (t) => ({ price: t.string({ required: true }) }),
});
const AlbumPayload = builder
  .objectRef('AlbumPayload')
  .implement({ fields: (t) => ({ album: t.field({ type: Album, resolve: (album) => album }) }) });

builder.mutationType({
  fields: (t) => ({
    albumUpdate: t.field({
      type: AlbumPayload,
      args: { id: t.arg.id({ required: true }), input: t.arg({ type: AlbumUpdateInput, required: true }) },
      resolve: (_, { id, input }) =>
        prisma.album.update({ where: { restId: id }, data: { price: Math.round(Number(input.price) * 100) } }),
    }),
  }),
});

export const schema = builder.toSchema();
