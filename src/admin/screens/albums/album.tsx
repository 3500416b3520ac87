import { Zap } from 'lucide-react';
import type { ReactNode } from 'react';
import { useData } from '../../api/use-data.ts';
import { RecordActions } from '../../forms/record-actions.tsx';
import { ButtonLink } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { DialogButton } from '../../ui/dialog.tsx';
import { Page } from '../../ui/page.tsx';
import { Badge } from '../../ui/signals.tsx';
import { Loaded, NotFound } from '../../ui/states.tsx';
import { SALE_STATUSES } from '../sales/status.ts';
import { AlbumForm } from './album-form.tsx';
import { salesNote } from './deleting.ts';
import { ALBUM, type Album, DELETE_ALBUM } from './operations.ts';
import { StockBadge, StockDialog } from './stock.tsx';

const SALES_SHOWN = 5;
const BACK = { label: 'Albums', path: '/albums' };

function Selling({ album }: { album: Album }): ReactNode {
  return (
    <Card title="Stock and sales" action={<StockBadge stock={album.stock} />}>
      {album.stock === null && <p className="faint">Customers can buy it once it has copies in stock.</p>}
      {album.sales.nodes.slice(0, SALES_SHOWN).map(({ id, title, status }) => (
        <div key={id} className="row apart">
          <a href={`#/sales/${id}`}>{title}</a>
          <Badge {...SALE_STATUSES[status]} />
        </div>
      ))}
      <div className="row">
        <DialogButton label="Change stock">
          <StockDialog albums={[album]} />
        </DialogButton>
        <ButtonLink label="Start a sale" icon={Zap} to={`/sales/new?album=${album.id}`} />
      </div>
    </Card>
  );
}

export function AlbumPage({ id }: { id: string }): ReactNode {
  return (
    <Loaded from={useData(ALBUM, { id })}>
      {({ album }) =>
        album ? (
          <Page
            title={album.title}
            back={BACK}
            actions={
              <RecordActions record={album} listPath={BACK.path} deletion={DELETE_ALBUM} note={salesNote([album])} />
            }
          >
            <AlbumForm album={album}>
              <Selling album={album} />
            </AlbumForm>
          </Page>
        ) : (
          <NotFound what="album" isRestorable />
        )
      }
    </Loaded>
  );
}

export function NewAlbum(): ReactNode {
  return (
    <Page title="New album" back={BACK}>
      <AlbumForm />
    </Page>
  );
}
