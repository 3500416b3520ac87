import './today.css';
import type { ReactNode } from 'react';
import { useShop } from '../../api/shop.ts';
import { dayIn, formatDay } from '../../formats/time.ts';
import { Page } from '../../ui/page.tsx';
import { OpenNotice } from '../welcome/open-notice.tsx';
import { FirstSteps } from './first-steps.tsx';
import { LateBackup } from './late-backup.tsx';
import { LatestOrders } from './latest-orders.tsx';
import { LowStock } from './low-stock.tsx';
import { Takings } from './takings.tsx';
import { Tasks } from './tasks.tsx';

export default function Today(): ReactNode {
  const { isAdmin, timeZone } = useShop();
  const date = formatDay(dayIn(timeZone), { weekday: 'long', month: 'long', day: 'numeric' });
  return (
    <Page title="Today" actions={<span className="faint">{date}</span>}>
      <OpenNotice />
      {isAdmin && <LateBackup />}
      <FirstSteps />
      <Tasks />
      {isAdmin ? (
        <>
          <Takings />
          <LatestOrders />
        </>
      ) : (
        <LowStock />
      )}
    </Page>
  );
}
