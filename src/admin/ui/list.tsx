import './list.css';
import type { ResultOf } from 'gql.tada';
import { ChevronLeft, ChevronRight, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PAGE_INFO } from '../api/graphql.ts';
import type { Loading } from '../api/use-data.ts';
import { go, placeWith, useParams, usePath } from '../browser/place.ts';
import { counted } from '../formats/words.ts';
import { Button, ButtonLink } from './button.tsx';
import { Empty, Loaded } from './states.tsx';
import { type Column, Table } from './table.tsx';

interface Connection<Row> {
  nodes: Row[];
  totalCount: number;
  pageInfo: ResultOf<typeof PAGE_INFO>;
}

interface ListProps<Row> {
  /** A query whose connection is called `list`. */
  from: Loading<{ list: Connection<Row> }>;
  noun: string;
  /** For a list that is empty without any search or filter. */
  empty: ReactNode;
  isNarrowed?: boolean;
  /** A table's, or a function that shows the rows some other way. */
  columns: Column<Row>[] | ((rows: Row[]) => ReactNode);
}

/** The cursors in the URL, as a query's variables. */
export function usePaging(): { after: string | undefined; before: string | undefined } {
  const { after, before } = useParams();
  return { after, before };
}

function Pager({ list: { totalCount, pageInfo }, noun }: { list: Connection<unknown>; noun: string }): ReactNode {
  const { hasPreviousPage, hasNextPage, startCursor, endCursor } = pageInfo;
  return (
    <div className="pager row apart">
      <span className="faint small" aria-live="polite">
        {counted(totalCount, noun)}
      </span>
      {(hasPreviousPage || hasNextPage) && (
        <div className="row">
          <Button
            label="Previous"
            icon={ChevronLeft}
            tone="quiet"
            disabled={!hasPreviousPage}
            onClick={() => go(placeWith({ before: startCursor ?? '' }))}
          />
          <Button
            label="Next"
            icon={ChevronRight}
            tone="quiet"
            disabled={!hasNextPage}
            onClick={() => go(placeWith({ after: endCursor ?? '' }))}
          />
        </div>
      )}
    </div>
  );
}

/** One page of a connection, in whatever state it is. */
export function List<Row extends { id: string }>({
  from,
  noun,
  empty,
  isNarrowed,
  columns,
}: ListProps<Row>): ReactNode {
  const [path] = usePath();

  function nothing({ totalCount }: Connection<Row>): ReactNode {
    if (totalCount > 0)
      return (
        <Empty icon={SearchX} title="Nothing is left on this page">
          <ButtonLink label="Go to the first page" to={placeWith({})} />
        </Empty>
      );
    if (!isNarrowed) return empty;
    return (
      <Empty icon={SearchX} title={`No ${noun} matches`}>
        <ButtonLink label="Show all" to={path} />
      </Empty>
    );
  }

  return (
    <Loaded from={from}>
      {({ list }) =>
        list.nodes.length === 0 ? (
          nothing(list)
        ) : (
          <>
            {Array.isArray(columns) ? (
              <Table columns={columns} rows={list.nodes} isBehind={from.isBehind} />
            ) : (
              columns(list.nodes)
            )}
            <Pager list={list} noun={noun} />
          </>
        )
      }
    </Loaded>
  );
}
