import './album-picker.css';
import type { ResultOf } from 'gql.tada';
import { X } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { useData } from '../api/use-data.ts';
import { useSettled } from '../browser/use-settled.ts';
import { Button } from '../ui/button.tsx';
import { Pictured } from '../ui/picture.tsx';
import { Loaded } from '../ui/states.tsx';
import { Field, type FieldProps } from './field.tsx';

const CHOICE = graphql('fragment Choice on Album { id title artist price thumbnail: cover(width: 80) }');
const MATCHES = graphql(
  'query AlbumMatches($search: String!) { albums(filter: { search: $search }) { nodes { ...Choice } } }',
  [CHOICE],
);
export const CHOSEN_ALBUM = graphql('query ChosenAlbum($id: ID!) { album(id: $id) { ...Choice } }', [CHOICE]);

export type AlbumChoice = ResultOf<typeof CHOICE>;

function Matches({ search, onPick }: { search: string; onPick(album: AlbumChoice): void }): ReactNode {
  return (
    <div className="album-matches">
      <Loaded from={useData(MATCHES, { search })}>
        {({ albums: { nodes } }) =>
          nodes.length === 0 ? (
            <p className="faint">No album matches.</p>
          ) : (
            nodes.map((album) => (
              <button key={album.id} type="button" onClick={() => onPick(album)}>
                <Pictured url={album.thumbnail} title={album.title}>
                  {album.artist}
                </Pictured>
              </button>
            ))
          )
        }
      </Loaded>
    </div>
  );
}

function Picked({ id, onRemove }: { id: string; onRemove?(): void }): ReactNode {
  const { data } = useData(CHOSEN_ALBUM, { id }, { isFixed: true });
  const title = data ? (data.album?.title ?? 'A deleted album') : '…';
  return (
    <div className="picked-album">
      <Pictured url={data?.album?.thumbnail} title={title}>
        {data?.album?.artist}
      </Pictured>
      {onRemove && <Button label={`Remove ${title}`} icon={X} isIconOnly tone="quiet" onClick={onRemove} />}
    </div>
  );
}

interface PickerProps extends FieldProps<string[]> {
  /** In the place of adding it to the others. */
  onPick?(album: AlbumChoice): void;
}

/** Its value is the ids of the chosen albums. */
export function AlbumPicker({ onPick, ...field }: PickerProps): ReactNode {
  const { value: ids, onChange } = field.bind;
  const [typed, setTyped] = useState('');
  const search = useSettled(typed).trim();
  const input = useRef<HTMLInputElement>(null);

  function pick(album: AlbumChoice): void {
    if (onPick) onPick(album);
    else onChange([...new Set([...ids, album.id])]);
    setTyped('');
    input.current?.focus();
  }

  return (
    <Field {...field} show={(theirs) => theirs.length > 0 && theirs.map((id) => <Picked key={id} id={id} />)}>
      {(control) => (
        <>
          <input
            className="input"
            type="search"
            placeholder="Search by title or artist"
            {...control}
            ref={input}
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
            onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
          />
          {typed && search && <Matches search={search} onPick={pick} />}
          {ids.map((id) => (
            <Picked key={id} id={id} onRemove={() => onChange(ids.filter((other) => other !== id))} />
          ))}
        </>
      )}
    </Field>
  );
}
