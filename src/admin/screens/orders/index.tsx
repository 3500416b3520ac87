import './orders.css';
import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { useData } from '../../api/use-data.ts';
import { Loaded, NotFound } from '../../ui/states.tsx';
import { OrderList } from './list.tsx';
import { CHECKOUT, type Checkout } from './operations.ts';
import { OrderPage } from './order.tsx';
import { PackingSlip } from './packing-slip.tsx';

function WithCheckout({ id, Content }: { id: string; Content(props: { checkout: Checkout }): ReactNode }): ReactNode {
  return (
    <Loaded from={useData(CHECKOUT, { id })}>
      {({ checkout }) => (checkout ? <Content checkout={checkout} /> : <NotFound what="order" />)}
    </Loaded>
  );
}

/** A customer knows a checkout as their order, so the owner does too. */
export default function Orders(): ReactNode {
  return (
    <Switch>
      <Route path="/orders/:id/slip">{({ id }) => <WithCheckout id={id} Content={PackingSlip} />}</Route>
      <Route path="/orders/:id">{({ id }) => <WithCheckout id={id} Content={OrderPage} />}</Route>
      <Route component={OrderList} />
    </Switch>
  );
}
