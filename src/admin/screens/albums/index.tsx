import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { AlbumPage, NewAlbum } from './album.tsx';
import { AlbumList } from './list.tsx';

export default function Albums(): ReactNode {
  return (
    <Switch>
      <Route path="/albums/new" component={NewAlbum} />
      <Route path="/albums/:id">{({ id }) => <AlbumPage id={id} />}</Route>
      <Route component={AlbumList} />
    </Switch>
  );
}
