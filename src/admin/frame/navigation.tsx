import { ExternalLink } from 'lucide-react';
import type { ReactNode } from 'react';
import { SERVER } from '../api/connection.ts';
import { graphql } from '../api/graphql.ts';
import { useShop } from '../api/shop.ts';
import { useData } from '../api/use-data.ts';
import { usePath } from '../browser/place.ts';
import { useCloseDialog } from '../ui/dialog.tsx';
import { AccountMenu } from './account-menu.tsx';
import { screenAt, screensFor } from './screens.ts';

const TO_SHIP = graphql('query ToShip { checkouts(filter: { state: PAID }) { totalCount } }');

export function Navigation(): ReactNode {
  const { isAdmin, storefront } = useShop();
  const current = screenAt(usePath()[0]);
  const toShip = useData(TO_SHIP, {}, { pause: !isAdmin }).data?.checkouts.totalCount ?? 0;
  const closeDrawer = useCloseDialog();

  return (
    <>
      <nav className="screens" aria-label="Main">
        {screensFor(isAdmin).map(({ path, label, icon: Icon }) => (
          <a
            key={path}
            href={`#${path}`}
            aria-current={path === current?.path ? 'page' : undefined}
            onClick={closeDrawer}
          >
            <Icon />
            {label}
            {path === '/orders' && toShip > 0 && (
              <span className="badge">
                {toShip.toLocaleString()}
                <span className="unseen"> to ship</span>
              </span>
            )}
          </a>
        ))}
      </nav>
      <div className="screens outward">
        <a href={storefront ?? `${SERVER}blog`} target="_blank" rel="noreferrer">
          <ExternalLink />
          {storefront ? 'View the shop' : 'View the blog'}
        </a>
      </div>
      <AccountMenu />
    </>
  );
}
