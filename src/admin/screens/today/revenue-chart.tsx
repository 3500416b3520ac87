import { AxisBottom, AxisLeft } from '@visx/axis';
import { useParentSize } from '@visx/responsive';
import { scaleBand, scaleLinear } from '@visx/scale';
import { Bar } from '@visx/shape';
import type { ReactNode } from 'react';
import { useShop } from '../../api/shop.ts';
import { formatDay } from '../../formats/time.ts';

export interface Day {
  /** Its date. */
  id: string;
  revenue: string;
  checkouts: number;
}

const MARGIN = { top: 8, left: 48, bottom: 24 };
const PIXELS_FOR_A_DATE = 90;

export function RevenueChart({ days, onPoint }: { days: Day[]; onPoint(day: Day | undefined): void }): ReactNode {
  const { currency } = useShop();
  const { parentRef, width, height } = useParentSize({ debounceTime: 0 });
  const floor = height - MARGIN.bottom;
  const highest = Math.max(...days.map(({ revenue }) => Number(revenue)));
  const x = scaleBand({ domain: days.map(({ id }) => id), range: [MARGIN.left, width], padding: 0.25 });
  const y = scaleLinear({ domain: [0, highest || 100], range: [floor, MARGIN.top], nice: true });
  const short = new Intl.NumberFormat(undefined, {
    style: 'currency',
    currency,
    notation: 'compact',
    maximumSignificantDigits: 3,
  });

  return (
    <div className="chart" ref={parentRef}>
      {width > 0 && (
        <svg
          width={width}
          height={height}
          role="img"
          aria-label="Revenue by day. Its figures follow."
          onPointerLeave={() => onPoint(undefined)}
        >
          <AxisLeft
            scale={y}
            left={width - 1}
            tickLength={width - MARGIN.left}
            numTicks={4}
            hideAxisLine
            tickFormat={(amount) => short.format(Number(amount))}
            tickLabelProps={{ dx: -8 }}
          />
          <AxisBottom
            scale={x}
            top={floor}
            numTicks={Math.floor(width / PIXELS_FOR_A_DATE)}
            hideAxisLine
            hideTicks
            tickFormat={(day) => formatDay(day)}
          />
          {days.map((day) => {
            const [left, top] = [x(day.id) ?? 0, y(Number(day.revenue))];
            return (
              <g key={day.id} onPointerEnter={() => onPoint(day)}>
                <Bar x={left} y={top} width={x.bandwidth()} height={floor - top} rx={Math.min(3, x.bandwidth() / 3)} />
                <rect className="reach" x={left - x.step() / 8} width={x.step()} height={floor} />
              </g>
            );
          })}
        </svg>
      )}
    </div>
  );
}
