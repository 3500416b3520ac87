import type { ReactNode } from 'react';
import { askEach, writeAll } from '../../api/repeated.ts';
import { write } from '../../api/requests.ts';
import { useShop } from '../../api/shop.ts';
import { amountIn, centsInStep } from '../../formats/money.ts';
import { counted } from '../../formats/words.ts';
import { FormDialog } from '../../forms/form-dialog.tsx';
import { MoneyField, RadioField, TextField } from '../../forms/inputs.tsx';
import { filled, Mistake, money, text } from '../../forms/parsers.ts';
import { useForm } from '../../forms/use-form.ts';
import { tell } from '../../ui/action.tsx';
import { Table } from '../../ui/table.tsx';
import { type AlbumFilter, type AlbumRow, PRICE, REPRICE, UPDATE_ALBUM } from './operations.ts';

const BY_SHARE = { raise: { label: 'Raise by a percentage' }, lower: { label: 'Lower by a percentage' } };
const WAYS = { ...BY_SHARE, set: { label: 'Give all one price' } };
const EXAMPLES = 3;

type Typed = { way: keyof typeof WAYS; percent: string; price: string };

interface RepriceProps {
  /** Those in sight, of the `count` that `filter` finds. */
  albums: AlbumRow[];
  count: number;
  filter: AlbumFilter;
  isFew: boolean;
}

const percentIn = ({ way, percent }: Typed): number =>
  Number(amountIn(percent.replace('%', ''))) * (way === 'lower' ? -1 : 1);

function percentage(typed: string, all: Typed): number {
  if (all.way === 'set') return 0;
  const percent = filled(typed) && percentIn(all);
  if (!percent) throw new Mistake('must be a number such as 10 or 7.5');
  if (percent <= -100) throw new Mistake('must be below 100');
  return percent;
}

/** As the server will round it. */
function priceAfter(price: string, typed: Typed, currency: string): string | undefined {
  if (typed.way === 'set') return amountIn(typed.price);
  const [share, step] = [Math.round((100 + percentIn(typed)) * 100), centsInStep(currency)];
  const cents = Math.round((Math.round(Number(price) * 100) * share) / (10_000 * step)) * step;
  return share > 0 ? (cents / 100).toFixed(2) : undefined;
}

/** The prices are read anew, since an album may have been ticked long ago. */
async function undoFor(albums: AlbumRow[]): Promise<() => Promise<void>> {
  const found = await askEach(
    PRICE,
    albums.map(({ id }) => ({ id })),
  );
  const before = found.flatMap((album) => (album ? { id: album.id, input: { price: album.price } } : []));
  return () => writeAll(UPDATE_ALBUM, before);
}

export function RepriceDialog({ albums, count, filter, isFew }: RepriceProps): ReactNode {
  const shop = useShop();
  const form = useForm({
    saved: { way: 'raise', percent: '', price: '' } as Typed,
    parsers: { way: text, percent: percentage, price: (typed, { way }) => (way === 'set' ? money(typed) : undefined) },
    async send({ percent, price }) {
      const undo = isFew ? await undoFor(albums) : undefined;
      if (price)
        await writeAll(
          UPDATE_ALBUM,
          albums.map(({ id }) => ({ id, input: { price } })),
        );
      const done = price ? count : (await write(REPRICE, { filter, percent }, {})).count;
      tell(`Repriced ${counted(done, 'album')}.`, undo);
    },
  });
  const after = ({ price }: AlbumRow): string | undefined =>
    form.isBusy ? undefined : priceAfter(price, form.values, shop.currency);

  return (
    <FormDialog title={`Reprice ${counted(count, 'album')}`} verb="Reprice" form={form}>
      <RadioField label="How" bind={form.field('way')} choices={isFew ? WAYS : BY_SHARE} />
      {form.values.way === 'set' ? (
        <MoneyField label="Price" bind={form.field('price')} />
      ) : (
        <TextField label="Percent" bind={form.field('percent')} inputMode="decimal" />
      )}
      <div className="card small">
        <Table
          rows={albums.slice(0, EXAMPLES)}
          columns={[
            { name: count > EXAMPLES ? 'For example' : 'Album', cell: ({ title }) => title },
            { name: 'Now', look: 'end figure', cell: ({ price }) => shop.money(price) },
            {
              name: 'After',
              look: 'end figure',
              cell: (album) => (after(album) ? <strong>{shop.money(after(album) ?? '')}</strong> : '–'),
            },
          ]}
        />
      </div>
      <p className="faint small">
        All of them change, or none. Sales keep their own prices.
        {!isFew && ' For this many, Undo works only one album at a time, in the history.'}
      </p>
    </FormDialog>
  );
}
