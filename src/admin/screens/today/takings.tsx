import { Trophy } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useShop } from '../../api/shop.ts';
import { useData } from '../../api/use-data.ts';
import { keyIn, useParams } from '../../browser/place.ts';
import { dayIn, daysBefore, formatDay } from '../../formats/time.ts';
import { copies, counted } from '../../formats/words.ts';
import { Card } from '../../ui/card.tsx';
import { choicesOf, FilterSelect } from '../../ui/filters.tsx';
import { Pictured } from '../../ui/picture.tsx';
import { Empty, Loaded } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { placeOfSku } from '../sales/status.ts';
import { type Day, RevenueChart } from './revenue-chart.tsx';

const REPORT = graphql(`query Takings($from: Date!, $to: Date!) {
  salesReport(from: $from, to: $to) {
    revenue
    checkouts
    days { id: date revenue checkouts }
    bestSellers { units revenue sku { id title kind image album { id cover(width: 80) } } }
  }
}`);

const SPANS = {
  week: { label: 'Last 7 days', days: 7 },
  '': { label: 'Last 30 days', days: 30 },
  quarter: { label: 'Last 90 days', days: 90 },
  year: { label: 'Last 365 days', days: 365 },
};
const SELLERS_SHOWN = 5;

function Revenue({ report }: { report: { revenue: string; checkouts: number; days: Day[] } }): ReactNode {
  const { money } = useShop();
  const [pointedAt, setPointedAt] = useState<Day>();
  const { revenue, checkouts } = pointedAt ?? report;
  return (
    <>
      <p>
        <span className="big">{money(revenue)}</span>{' '}
        <span className="faint">
          from {counted(checkouts, 'paid order')} {pointedAt && `on ${formatDay(pointedAt.id)}`}
        </span>
      </p>
      <RevenueChart days={report.days} onPoint={setPointedAt} />
      <details className="small">
        <summary className="faint">Day by day</summary>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
        <section className="day-figures" aria-label="Day by day" tabIndex={0}>
          <Table
            rows={report.days.toReversed()}
            columns={[
              { name: 'Day', cell: ({ id }) => formatDay(id) },
              { name: 'Orders', look: 'end figure', cell: (day) => day.checkouts },
              { name: 'Revenue', look: 'end figure', cell: (day) => money(day.revenue) },
            ]}
          />
        </section>
      </details>
    </>
  );
}

export function Takings(): ReactNode {
  const { timeZone, money } = useShop();
  const { days } = SPANS[keyIn(SPANS, useParams().span) ?? ''];
  const to = dayIn(timeZone);
  const report = useData(REPORT, { from: daysBefore(to, days - 1), to });

  return (
    <div className="with-aside level">
      <Card title="Revenue" action={<FilterSelect label="Period" param="span" choices={choicesOf(SPANS)} />}>
        <Loaded from={report}>{({ salesReport }) => <Revenue report={salesReport} />}</Loaded>
      </Card>
      <Card title="Best sellers">
        <Loaded from={report}>
          {({ salesReport: { bestSellers } }) =>
            bestSellers.length === 0 ? (
              <Empty icon={Trophy} title="Nothing sold yet" text="An order counts once it is paid." />
            ) : (
              <ol className="ranking stack">
                {bestSellers.slice(0, SELLERS_SHOWN).map(({ sku, units, revenue }) => (
                  <li key={sku.id}>
                    <Pictured url={sku.album?.cover ?? sku.image} title={sku.title} to={placeOfSku(sku)}>
                      {copies(units)}
                    </Pictured>
                    <span className="figure">{money(revenue)}</span>
                  </li>
                ))}
              </ol>
            )
          }
        </Loaded>
      </Card>
    </div>
  );
}
