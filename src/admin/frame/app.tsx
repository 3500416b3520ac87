import { type ReactNode, useMemo } from 'react';
import { Provider } from 'urql';
import { Router } from 'wouter';
import { newReader } from '../api/clients.ts';
import { START } from '../api/entry-operations.ts';
import { ShopContext, shopFor } from '../api/shop.ts';
import { useSignedInId } from '../api/tokens.ts';
import { useData } from '../api/use-data.ts';
import { usePath } from '../browser/place.ts';
import { Doorstep, NotStaff } from '../screens/welcome/doorstep.tsx';
import { SignIn } from '../screens/welcome/sign-in.tsx';
import { Loaded, Waiting } from '../ui/states.tsx';
import { Toasts } from '../ui/toast.tsx';
import { Shell } from './shell.tsx';
import { useTheme } from './theme.ts';

/** The server says who this browser is, and that decides what is shown. */
function Entrance({ isSignedIn }: { isSignedIn: boolean }): ReactNode {
  const start = useData(START, {});
  if (!start.data && !start.error) return <Waiting />;
  if (!start.data)
    return (
      <Doorstep title="Your shop">
        <Loaded from={start}>{() => null}</Loaded>
      </Doorstep>
    );
  const { viewer, shop } = start.data;
  if (!viewer) return <SignIn shopName={shop.name} />;
  if (viewer.role === 'MEMBER') return <NotStaff shopName={shop.name} userName={viewer.name} />;
  return (
    <ShopContext value={shopFor(viewer, shop, !isSignedIn)}>
      <Shell />
      <Toasts />
    </ShopContext>
  );
}

/** Nothing that one user has read is kept for the next. */
function ForUser({ id }: { id: string | undefined }): ReactNode {
  return (
    <Provider value={useMemo(newReader, [])}>
      <Entrance isSignedIn={id !== undefined} />
    </Provider>
  );
}

export function App(): ReactNode {
  const id = useSignedInId();
  useTheme();
  return (
    <Router hook={usePath}>
      <ForUser key={id} id={id} />
    </Router>
  );
}
