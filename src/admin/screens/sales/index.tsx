import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { SaleList } from './list.tsx';
import { NewSale, SalePage } from './sale.tsx';

export default function Sales(): ReactNode {
  return (
    <Switch>
      <Route path="/sales/new" component={NewSale} />
      <Route path="/sales/:id">{({ id }) => <SalePage id={id} />}</Route>
      <Route component={SaleList} />
    </Switch>
  );
}
