import type { ReactNode } from 'react';
import { Refusal } from '../../api/failures.ts';
import { writeAll } from '../../api/repeated.ts';
import { copies, counted } from '../../formats/words.ts';
import { FormDialog } from '../../forms/form-dialog.tsx';
import { RadioField, TextField } from '../../forms/inputs.tsx';
import { text, whole } from '../../forms/parsers.ts';
import { useForm } from '../../forms/use-form.ts';
import { tell } from '../../ui/action.tsx';
import { Badge } from '../../ui/signals.tsx';
import { LOW_STOCK } from './low-stock.ts';
import { ADJUST_STOCK, type AlbumRow } from './operations.ts';

const WAYS = { add: { label: 'Add copies' }, take: { label: 'Take copies away' } };

export function StockBadge({ stock }: Pick<AlbumRow, 'stock'>): ReactNode {
  if (stock === null) return <Badge label="No stock yet" />;
  if (stock === 0) return <Badge label="Sold out" tone="bad" />;
  return (
    <Badge
      label={`${stock.toLocaleString()} ${stock <= LOW_STOCK ? 'left' : 'in stock'}`}
      tone={stock <= LOW_STOCK ? 'warn' : 'good'}
    />
  );
}

/** It moves the stock by an amount, since a new total would forget what is sold meanwhile. */
export function StockDialog({ albums }: { albums: AlbumRow[] }): ReactNode {
  const [only] = albums.length === 1 ? albums : [];
  const form = useForm({
    saved: { way: 'add' as keyof typeof WAYS, by: '' },
    parsers: { way: text, by: whole },
    async send({ way, by }) {
      const short = way === 'take' && albums.find(({ stock }) => (stock ?? 0) < by);
      if (short)
        throw new Refusal([
          {
            code: 'INVALID',
            field: ['by'],
            message: `“${short.title}” has ${short.stock ? `only ${copies(short.stock)}` : 'no copies'}`,
          },
        ]);
      await writeAll(
        ADJUST_STOCK,
        albums.map(({ id }) => ({ id, by: way === 'add' ? by : -by })),
      );
      tell(
        `${way === 'add' ? 'Added' : 'Took away'} ${copies(by)} of ${only ? `“${only.title}”` : `each of ${counted(albums.length, 'album')}`}.`,
      );
    },
  });
  return (
    <FormDialog
      title={only ? 'Change the stock' : `Change the stock of ${counted(albums.length, 'album')}`}
      verb="Change the stock"
      form={form}
    >
      {only && (
        <p className="faint">
          “<bdi>{only.title}</bdi>” has {copies(only.stock ?? 0)} now.
        </p>
      )}
      <RadioField label="What to do" bind={form.field('way')} choices={WAYS} />
      <TextField label={only ? 'Copies' : 'Copies of each'} bind={form.field('by')} inputMode="numeric" />
    </FormDialog>
  );
}
