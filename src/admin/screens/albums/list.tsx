import { Disc3, Plus, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Shop, useShop } from '../../api/shop.ts';
import { useData } from '../../api/use-data.ts';
import { ButtonLink } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { ExportButton } from '../../ui/export-button.tsx';
import { List, usePaging } from '../../ui/list.tsx';
import { Page } from '../../ui/page.tsx';
import { Pictured } from '../../ui/picture.tsx';
import { Badge } from '../../ui/signals.tsx';
import { Empty } from '../../ui/states.tsx';
import type { Column } from '../../ui/table.tsx';
import { AlbumFilters, useAlbumView } from './filters.tsx';
import { ALBUMS, type AlbumRow } from './operations.ts';
import { type Selection, useSelection } from './selection.ts';
import { SelectionBar } from './selection-bar.tsx';
import { StockBadge } from './stock.tsx';

function Tick({ label, albums, selection }: { label: string; albums: AlbumRow[]; selection: Selection }): ReactNode {
  return (
    <input
      type="checkbox"
      aria-label={label}
      checked={albums.every(selection.has)}
      onChange={(event) => selection.set(albums, event.target.checked)}
    />
  );
}

function columnsFor({ money }: Shop, selection: Selection, page: AlbumRow[]): Column<AlbumRow>[] {
  return [
    {
      name: 'Selected',
      look: 'tick',
      heading: <Tick label="Select this page" albums={page} selection={selection} />,
      cell: (album) => <Tick label={`Select ${album.title}`} albums={[album]} selection={selection} />,
    },
    {
      name: 'Album',
      cell: ({ id, title, artist, year, stock, thumbnail }) => (
        <Pictured url={thumbnail} title={title} to={`/albums/${id}`}>
          <bdi>{artist}</bdi>
          {artist && year && ' · '}
          {year}
          <div className="narrow-only">
            <StockBadge stock={stock} />
          </div>
        </Pictured>
      ),
    },
    { name: 'Genres', look: 'wide-only names', cell: ({ genres }) => genres.map(({ name }) => name).join(', ') },
    {
      name: 'Stock',
      look: 'wide-only end',
      cell: ({ stock, offer }) => (
        <div className="row">
          {offer?.kind === 'SALE' && <Badge label="In a sale" tone="info" />}
          <StockBadge stock={stock} />
        </div>
      ),
    },
    { name: 'Price', look: 'end figure', cell: ({ price }) => money(price) },
  ];
}

const EMPTY = (
  <Empty icon={Disc3} title="No albums yet" text="Add one, or bring in a spreadsheet or another shop's export.">
    <ButtonLink label="Import a file" icon={Upload} to="/import" />
  </Empty>
);

export function AlbumList(): ReactNode {
  const shop = useShop();
  const { filter, orderBy } = useAlbumView();
  const albums = useData(ALBUMS, { filter, orderBy, ...usePaging() });
  const { nodes = [], totalCount = 0 } = albums.data?.list ?? {};
  const selection = useSelection(nodes, JSON.stringify(filter));
  const isNarrowed = Object.values(filter).some((condition) => condition !== undefined);
  const actions = (
    <>
      <ExportButton kind="albums" />
      <ButtonLink label="Add an album" icon={Plus} tone="primary" to="/albums/new" />
    </>
  );

  return (
    <Page title="Albums" actions={actions}>
      {/* Shown below the list, but before it for the keyboard, which then need not pass every row. */}
      <SelectionBar selection={selection} filter={filter} total={albums.isBehind ? 0 : totalCount} />
      <Card isFlush>
        <AlbumFilters />
        <List
          from={albums}
          noun="album"
          empty={EMPTY}
          isNarrowed={isNarrowed}
          columns={columnsFor(shop, selection, nodes)}
        />
      </Card>
    </Page>
  );
}
