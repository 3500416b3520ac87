import './shell.css';
import { Menu } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLiveData } from '../api/live.ts';
import { useShop } from '../api/shop.ts';
import { usePath } from '../browser/place.ts';
import { useScrolling } from '../browser/scrolling.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, DialogButton } from '../ui/dialog.tsx';
import { focusHeading } from '../ui/page.tsx';
import { NotFound } from '../ui/states.tsx';
import { Mishap } from './mishap.tsx';
import { Navigation } from './navigation.tsx';
import { screenAt, screensFor } from './screens.ts';

export function Shell(): ReactNode {
  const { name, isAdmin } = useShop();
  const [path] = usePath();
  const { Content } = screensFor(isAdmin).find((screen) => screen === screenAt(path)) ?? { Content: NotFound };
  useLiveData();
  useScrolling();

  return (
    <div className="shell">
      <header className="screen-only">
        <div className="skip">
          <Button label="Skip to the content" onClick={focusHeading} />
        </div>
        <div className="sidebar">
          <div className="shop-name" dir="auto">
            {name}
          </div>
          <Navigation />
        </div>
      </header>
      <div className="top-bar screen-only">
        <DialogButton label="Menu" icon={Menu} isIconOnly tone="quiet">
          <Dialog title={name} isDrawer>
            <Navigation />
          </Dialog>
        </DialogButton>
        <div className="shop-name" dir="auto">
          {name}
        </div>
      </div>
      <main>
        <Mishap key={path}>
          <Content />
        </Mishap>
      </main>
    </div>
  );
}
