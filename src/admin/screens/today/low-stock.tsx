import { PackageCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { Card } from '../../ui/card.tsx';
import { Pictured } from '../../ui/picture.tsx';
import { Empty, Loaded } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { LOW_STOCK } from '../albums/low-stock.ts';

const LOW = graphql(
  'query LowStock($low: Int!) { albums(filter: { maxStock: $low }) { nodes { id title artist stock cover(width: 80) } } }',
);

/** For an editor, who sees no money. */
export function LowStock(): ReactNode {
  return (
    <Card title="Running low" isFlush>
      <Loaded from={useData(LOW, { low: LOW_STOCK }, { isCostly: true })}>
        {({ albums: { nodes } }) =>
          nodes.length === 0 ? (
            <Empty icon={PackageCheck} title="No album is running low" />
          ) : (
            <Table
              rows={nodes}
              columns={[
                {
                  name: 'Album',
                  cell: ({ id, title, artist, cover }) => (
                    <Pictured url={cover} title={title} to={`/albums/${id}`}>
                      {artist}
                    </Pictured>
                  ),
                },
                { name: 'Left', look: 'end figure', cell: ({ stock }) => stock },
              ]}
            />
          )
        }
      </Loaded>
    </Card>
  );
}
