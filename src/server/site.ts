import type { Database } from '../db/database.ts';
import { currentShop, UNNAMED } from '../features/shop/profile.ts';
import type { Site } from '../http/site.ts';
import type { AccessMode } from './access-mode.ts';
import { ADMIN_PATH } from './admin-pages.ts';
import { STOREFRONT_PATH } from './public-files.ts';
import type { Settings } from './settings.ts';

/** While the database is down, the shop keeps the name that it last had. */
export function siteOf(db: Database, mode: AccessMode, { prefix, storefront, admin }: Settings): () => Promise<Site> {
  let shop = UNNAMED;
  return async () => {
    shop = await currentShop(db).catch(() => shop);
    return {
      name: shop.name,
      prefix,
      isSecured: mode.isSecured,
      storefront: storefront ? STOREFRONT_PATH : undefined,
      admin: admin ? ADMIN_PATH : undefined,
    };
  };
}
