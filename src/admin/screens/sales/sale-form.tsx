import type { ReactNode } from 'react';
import { write } from '../../api/requests.ts';
import { useShop } from '../../api/shop.ts';
import { goToCreated } from '../../browser/place.ts';
import { amountIn } from '../../formats/money.ts';
import { type AlbumChoice, AlbumPicker } from '../../forms/album-picker.tsx';
import { Form } from '../../forms/form.tsx';
import { MoneyField, TextField } from '../../forms/inputs.tsx';
import { Mistake, money, optional, optionalText, trimmed, whole } from '../../forms/parsers.ts';
import { PictureField } from '../../forms/picture-field.tsx';
import { SaveBar } from '../../forms/save-bar.tsx';
import { onShopsClock, TimeField, timeIn } from '../../forms/time-field.tsx';
import { draftKey } from '../../forms/use-edits.ts';
import { useForm } from '../../forms/use-form.ts';
import { tell } from '../../ui/action.tsx';
import { Card } from '../../ui/card.tsx';
import { CREATE_SALE, type Sale, UPDATE_SALE } from './operations.ts';

function minutesAsSeconds(typed: string): number {
  const seconds = Math.round(Number(typed) * 60);
  if (!(seconds > 0 && seconds < 2 ** 31)) throw new Mistake('must be a number such as 30');
  return seconds;
}

function discountOf({ salePrice, listPrice }: { salePrice: string; listPrice: string }): string | undefined {
  const [now, usual] = [Number(amountIn(salePrice)), Number(amountIn(listPrice))];
  if (now === 0) return 'This gives it away for nothing.';
  if (now > usual) return 'That is more than the usual price.';
  return now < usual ? `${Math.round(100 - (100 * now) / usual)}% off.` : undefined;
}

/** A new sale may start from an album. Its price is never filled in, so that none is sold at a guess. */
export function SaleForm({ sale, from }: { sale?: Sale; from?: AlbumChoice }): ReactNode {
  const { viewer, timeZone } = useShop();
  const album = sale ? sale.album : from;
  const time = optional(timeIn(timeZone));
  const form = useForm({
    draft: draftKey(viewer.id, sale?.id ?? `sale:${from?.id ?? ''}`),
    saved: {
      albumId: album ? [album.id] : [],
      title: sale?.title ?? from?.title ?? '',
      salePrice: sale?.salePrice ?? '',
      listPrice: sale?.listPrice ?? from?.price ?? '',
      initialStock: String(sale?.initialStock ?? ''),
      perBuyerLimit: String(sale?.perBuyerLimit ?? 1),
      startsAt: onShopsClock(sale?.startsAt, timeZone),
      endsAt: onShopsClock(sale?.endsAt, timeZone),
      payWithin: sale?.payWithin ? String(sale.payWithin / 60) : '',
      image: sale?.image ?? '',
    },
    parsers: {
      albumId: ([id]) => id ?? null,
      title: trimmed,
      salePrice: money,
      listPrice: sale ? money : optional(money),
      initialStock: whole,
      perBuyerLimit: whole,
      startsAt: time,
      endsAt: time,
      payWithin: optional(minutesAsSeconds),
      image: optionalText,
    },
    async send(all, changed) {
      if (sale) await write(UPDATE_SALE, { id: sale.id, version: sale.version, input: changed });
      else goToCreated('/sales', (await write(CREATE_SALE, { input: all })).sku?.id);
      tell(`${sale ? 'Saved' : 'Set up'} “${all.title}”.`);
    },
  });

  function sell({ id, title, price }: AlbumChoice): void {
    form.field('albumId').onChange([id]);
    form.field('listPrice').onChange(price);
    if (!form.values.title) form.field('title').onChange(title);
  }

  return (
    <Form form={form}>
      <div className="with-aside">
        <div className="stack">
          <Card title="The offer">
            <AlbumPicker label="Album" bind={form.field('albumId')} onPick={sell} />
            <TextField label="Title" bind={form.field('title')} />
            <div className="columns pairs">
              <MoneyField label="Sale price" hint={discountOf(form.values)} bind={form.field('salePrice')} />
              <MoneyField label="Usual price" bind={form.field('listPrice')} />
              <TextField
                label="Copies"
                hint="They are counted apart from the album's own stock."
                bind={form.field('initialStock')}
                inputMode="numeric"
              />
              <TextField label="Limit for each customer" bind={form.field('perBuyerLimit')} inputMode="numeric" />
            </div>
          </Card>
          <Card title="The time">
            <div className="columns pairs">
              <TimeField label="Start" hint="Leave it empty to start at once." bind={form.field('startsAt')} />
              <TimeField label="End" hint="Leave it empty to run until it is sold out." bind={form.field('endsAt')} />
              <TextField
                label="Minutes to check out"
                hint="After that, a copy that was won goes back on sale. Empty means no limit."
                bind={form.field('payWithin')}
                inputMode="numeric"
              />
            </div>
          </Card>
        </div>
        <Card title="Picture">
          <PictureField label="Picture" hint="Without one, the album's cover is used." bind={form.field('image')} />
        </Card>
      </div>
      <SaveBar
        form={form}
        label={sale ? 'Save' : form.values.startsAt ? 'Schedule the sale' : 'Start the sale now'}
        isNew={!sale}
      />
    </Form>
  );
}
