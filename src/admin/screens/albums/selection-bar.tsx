import { Boxes, Tag, Trash2, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { MOST_AT_ONCE } from '../../api/repeated.ts';
import { deleteAll } from '../../api/undo.ts';
import { counted } from '../../formats/words.ts';
import { ActionButton, tell } from '../../ui/action.tsx';
import { Button } from '../../ui/button.tsx';
import { DialogButton } from '../../ui/dialog.tsx';
import { salesNote } from './deleting.ts';
import { type AlbumFilter, DELETE_ALBUM } from './operations.ts';
import { RepriceDialog } from './reprice.tsx';
import type { Selection } from './selection.ts';
import { StockDialog } from './stock.tsx';

interface BarProps {
  selection: Selection;
  filter: AlbumFilter;
  /** How many albums the filter finds. */
  total: number;
}

export function SelectionBar({ selection, filter, total }: BarProps): ReactNode {
  const { albums, isAll, clear } = selection;
  const count = isAll ? total : albums.length;
  if (count === 0) return null;
  const isFew = !isAll && count <= MOST_AT_ONCE;

  async function remove(): Promise<void> {
    const undo = await deleteAll(
      DELETE_ALBUM,
      albums.map(({ id }) => id),
    );
    clear();
    tell(`Deleted ${counted(count, 'album')}. ${salesNote(albums)}`, undo);
  }

  return (
    <section className="action-bar selection" aria-label="Selected albums">
      <div className="row">
        <Button label="Clear the selection" icon={X} isIconOnly tone="quiet" onClick={clear} />
        <strong>{count.toLocaleString()} selected</strong>
        {total > count && (
          <Button label={`Select all ${total.toLocaleString()}`} tone="quiet" onClick={selection.takeAll} />
        )}
        {!isFew && <span className="faint small">To restock or delete, tick up to {MOST_AT_ONCE} yourself.</span>}
      </div>
      <div className="row">
        <DialogButton label="Reprice" icon={Tag}>
          <RepriceDialog
            albums={albums}
            count={count}
            filter={isAll ? filter : { restIds: albums.map(({ restId }) => restId) }}
            isFew={isFew}
          />
        </DialogButton>
        {isFew && (
          <>
            <DialogButton label="Stock" icon={Boxes}>
              <StockDialog albums={albums} />
            </DialogButton>
            <ActionButton label="Delete" icon={Trash2} action={remove} />
          </>
        )}
      </div>
    </section>
  );
}
