import type { ReactNode } from 'react';
import { useData } from '../../api/use-data.ts';
import { useParams } from '../../browser/place.ts';
import { CHOSEN_ALBUM } from '../../forms/album-picker.tsx';
import { RecordActions } from '../../forms/record-actions.tsx';
import { Page } from '../../ui/page.tsx';
import { Loaded, NotFound } from '../../ui/states.tsx';
import { DELETE_SALE, SALE } from './operations.ts';
import { SaleForm } from './sale-form.tsx';
import { StockWatch } from './stock-watch.tsx';

const BACK = { label: 'Sales', path: '/sales' };

export function SalePage({ id }: { id: string }): ReactNode {
  return (
    <Loaded from={useData(SALE, { id })}>
      {({ sku }) =>
        sku?.kind === 'SALE' ? (
          <Page
            title={sku.title}
            back={BACK}
            actions={<RecordActions record={sku} listPath={BACK.path} deletion={DELETE_SALE} />}
          >
            <StockWatch sale={sku} />
            <SaleForm sale={sku} />
          </Page>
        ) : (
          <NotFound what="sale" isRestorable />
        )
      }
    </Loaded>
  );
}

export function NewSale(): ReactNode {
  const { album: id = '' } = useParams();
  const chosen = useData(CHOSEN_ALBUM, { id }, { pause: !id, isFixed: true });
  return (
    <Page title="New sale" back={BACK}>
      {id ? <Loaded from={chosen}>{({ album }) => <SaleForm from={album ?? undefined} />}</Loaded> : <SaleForm />}
    </Page>
  );
}
