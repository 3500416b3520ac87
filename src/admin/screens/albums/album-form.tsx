import type { ReactNode } from 'react';
import { write } from '../../api/requests.ts';
import { useShop } from '../../api/shop.ts';
import { useNames } from '../../api/use-names.ts';
import { goToCreated } from '../../browser/place.ts';
import { Form } from '../../forms/form.tsx';
import { MoneyField, TextArea, TextField } from '../../forms/inputs.tsx';
import { NamesField } from '../../forms/names-field.tsx';
import { distinct, money, optionalText, optionalWhole, text, trimmed } from '../../forms/parsers.ts';
import { PictureField } from '../../forms/picture-field.tsx';
import { SaveBar } from '../../forms/save-bar.tsx';
import { draftKey } from '../../forms/use-edits.ts';
import { useForm } from '../../forms/use-form.ts';
import { tell } from '../../ui/action.tsx';
import { Card } from '../../ui/card.tsx';
import { type Album, CREATE_ALBUM, GENRES, UPDATE_ALBUM } from './operations.ts';

/** Its children stand beside the details. */
export function AlbumForm({ album, children }: { album?: Album; children?: ReactNode }): ReactNode {
  const genres = useNames(GENRES).map(({ name }) => name);
  const form = useForm({
    draft: draftKey(useShop().viewer.id, album?.id ?? 'album'),
    saved: {
      title: album?.title ?? '',
      artist: album?.artist ?? '',
      price: album?.price ?? '',
      year: String(album?.year ?? ''),
      genres: album?.genres.map(({ name }) => name) ?? [],
      description: album?.description ?? '',
      cover: album?.cover ?? '',
      stock: '',
    },
    parsers: {
      title: trimmed,
      artist: text,
      price: money,
      year: optionalWhole,
      genres: distinct,
      description: text,
      cover: optionalText,
      stock: optionalWhole,
    },
    async send(all, changed) {
      if (album) await write(UPDATE_ALBUM, { id: album.id, version: album.version, input: changed });
      else goToCreated('/albums', (await write(CREATE_ALBUM, { input: all })).album?.id);
      tell(`${album ? 'Saved' : 'Added'} “${all.title}”.`);
    },
  });

  return (
    <Form form={form}>
      <div className="with-aside">
        <Card>
          <TextField label="Title" bind={form.field('title')} />
          <TextField label="Artist" bind={form.field('artist')} />
          <div className="columns">
            <MoneyField label="Price" bind={form.field('price')} />
            {!album && (
              <TextField
                label="Copies in stock"
                hint="Without any, it cannot be bought."
                bind={form.field('stock')}
                inputMode="numeric"
              />
            )}
            <TextField label="Year" bind={form.field('year')} inputMode="numeric" />
          </div>
          <NamesField label="Genres" bind={form.field('genres')} known={genres} />
          <TextArea label="Description" bind={form.field('description')} rows={5} />
        </Card>
        <div className="stack">
          {children}
          <Card title="Cover">
            <PictureField label="Cover" bind={form.field('cover')} />
          </Card>
        </div>
      </div>
      <SaveBar form={form} label={album ? 'Save' : 'Add the album'} isNew={!album} />
    </Form>
  );
}
