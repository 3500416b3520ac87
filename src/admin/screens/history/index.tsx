import './history.css';
import { History as HistoryIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { useData } from '../../api/use-data.ts';
import { keyIn, useParams } from '../../browser/place.ts';
import { ButtonLink } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { choicesOf, Tabs } from '../../ui/filters.tsx';
import { List, usePaging } from '../../ui/list.tsx';
import { Page } from '../../ui/page.tsx';
import { Empty } from '../../ui/states.tsx';
import { Entry } from './entry.tsx';
import { REVISIONS } from './operations.ts';

const ACTIONS = { UPDATED: { label: 'Changed' }, DELETED: { label: 'Deleted' } };
const ABOUT = 'Changes to albums, sales and articles are kept for 30 days. Undoing one never changes the stock.';

export default function History(): ReactNode {
  const { show, record } = useParams();
  const action = keyIn(ACTIONS, show);
  const revisions = useData(REVISIONS, { filter: { action, nodeId: record }, ...usePaging() });
  return (
    <Page title="History" actions={record && <ButtonLink label="Show the whole shop's" to="/history" />}>
      <p className="faint">{ABOUT}</p>
      <Card isFlush>
        <Tabs label="Which changes" choices={[['', 'All'], ...choicesOf(ACTIONS)]} current={action} />
        <List
          from={revisions}
          noun="change"
          empty={
            <Empty
              icon={HistoryIcon}
              title={action === 'DELETED' ? 'Nothing has been deleted' : 'Nothing has been changed'}
            />
          }
          columns={(rows) => (
            <ol>
              {rows.map((revision) => (
                <Entry key={revision.id} revision={revision} />
              ))}
            </ol>
          )}
        />
      </Card>
    </Page>
  );
}
