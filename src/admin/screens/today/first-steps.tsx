import { Disc3, Plus, Store, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useShop } from '../../api/shop.ts';
import { useData } from '../../api/use-data.ts';
import { ButtonLink } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { Empty } from '../../ui/states.tsx';

const ALBUMS = graphql('query AlbumCount { albums { totalCount } }');

/** For a shop that has nothing in it yet. */
export function FirstSteps(): ReactNode {
  const { isAdmin } = useShop();
  if (useData(ALBUMS, {}).data?.albums.totalCount !== 0) return null;
  return (
    <Card isFlush>
      <Empty
        icon={Disc3}
        title="Welcome to your shop"
        text="Its shelves are empty. Bring in a spreadsheet of your albums, or add them one by one."
      >
        <ButtonLink label="Import a file" icon={Upload} tone="primary" to="/import" />
        <ButtonLink label="Add an album" icon={Plus} to="/albums/new" />
        {isAdmin && <ButtonLink label="Name the shop" icon={Store} to="/settings" />}
      </Empty>
    </Card>
  );
}
