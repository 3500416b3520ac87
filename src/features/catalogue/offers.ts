import { groupBy } from '../../db/merger.ts';
import type { Sku as SkuRow } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { pageArgs } from '../../graphql/connection.ts';
import type { Context } from '../../graphql/context.ts';
import { type NestedList, NestedSource } from '../../graphql/nested.ts';
import { DESCRIBE } from '../../records/fields.ts';
import { Album, albumById } from '../albums/queries.ts';
import { Sku, SkuOrder, skuById, skuConnection } from '../skus/queries.ts';
import { visibleSkus } from '../skus/rules.ts';
import { nextStatusChange, saleStatus } from '../skus/status.ts';

const TERMS = { id: true, albumId: true, kind: true, remainingStock: true, startsAt: true, endsAt: true } as const;

const isRegular = ({ kind }: Pick<SkuRow, 'kind'>): boolean => kind === 'REGULAR';

/** An album's regular SKU, and its sales that are live or yet may be, the best for a buyer first. */
async function prospectsOf(context: Context, albumId: number): Promise<Pick<SkuRow, keyof typeof TERMS>[]> {
  const prospects = await context.loader.readFor('prospects', albumId, async (client, ids) => {
    const mayOpen = { remainingStock: { gt: 0 }, OR: [{ endsAt: null }, { endsAt: { gt: context.now() } }] };
    const skus = await client.sku.findMany({
      where: { ...visibleSkus(context.viewer), albumId: { in: ids }, OR: [{ kind: 'REGULAR' }, mayOpen] },
      // At one price, the one that lets a buyer have more.
      orderBy: [{ salePrice: 'asc' }, { perBuyerLimit: 'desc' }, { id: 'asc' }],
      select: TERMS,
    });
    return groupBy(skus, ({ albumId }) => Number(albumId));
  });
  return prospects ?? [];
}

builder.objectFields(Album.ref, (t) => ({
  stock: t.int({
    description: 'The units of its regular SKU; null if it has none. A sale has its own.',
    nullable: true,
    extensions: { isLookedUp: true },
    resolve: async ({ id }, _, context) => (await prospectsOf(context, id)).find(isRegular)?.remainingStock,
  }),
  regularSku: t.field({
    description: "Its ordinary stock, for a buyer who has reached a sale's limit; null if it has none.",
    type: Sku.ref,
    nullable: true,
    async resolve({ id }, _, context) {
      const regular = (await prospectsOf(context, id)).find(isRegular);
      return regular && skuById(context, String(regular.id));
    },
  }),
  offer: t.field({
    description: 'Its cheapest SKU that can be bought now, regular or in a sale. Pass its `id` to `skuPurchase`.',
    type: Sku.ref,
    nullable: true,
    async resolve({ id }, _, context) {
      const prospects = await prospectsOf(context, id);
      const now = context.now();
      for (const edge of prospects.map((sku) => nextStatusChange(sku, now))) if (edge) context.freshness.endAt(edge);
      const best = prospects.find((sku) => saleStatus(sku, now) === 'LIVE');
      return best && skuById(context, String(best.id));
    },
  }),
  sales: t.field({
    description: 'Its flash sales, past and coming ones too.',
    type: skuConnection.ref,
    args: { ...pageArgs, orderBy: t.arg({ type: SkuOrder, description: DESCRIBE.orderBy }) },
    resolve({ id }, args, context, info) {
      const visible = visibleSkus(context.viewer);
      const list: NestedList<SkuRow> = {
        table: 'Sku',
        relation: { parent: ['Album', 'id'], column: 'albumId' },
        narrowing: () => ({ where: { ...visible, kind: 'SALE' } }),
        find: (client, ids, omit) => client.sku.findMany({ where: { ...visible, id: { in: ids } }, omit }),
      };
      return skuConnection.page(context, args, new NestedSource(context, info, list, id), info);
    },
  }),
}));

builder.objectField(Sku.ref, 'album', (t) =>
  t.field({
    description: 'The album that it sells; null if it has none, or that has been deleted.',
    type: Album.ref,
    nullable: true,
    resolve: ({ albumId }, _, context) => (albumId === null ? null : albumById(context, String(albumId))),
  }),
);
