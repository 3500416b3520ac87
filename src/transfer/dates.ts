import { DateTime, FixedOffsetZone } from 'luxon';
import { firstOccurrence } from '../rest/input/time.ts';

export type DateOrder = 'dmy' | 'mdy';

const DAY_MS = 24 * 60 * 60 * 1000;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');

const CLOCK =
  /(?:T|,? +(?:at )?)(\d{1,2})(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?|(?= ?[ap]m)) ?([ap]m)? ?(?:(z|utc|gmt)?(?:([+-])([01]?\d|2[0-3]):?([0-5]\d)?)?)$/i;
const YEAR_FIRST = /^(\d{4})(?:[-/.年] ?(\d{1,2})[-/.月] ?(\d{1,2})[日.]?|(\d\d)(\d\d))$/;
const YEAR_LAST = /^(\d{1,2})[-/.] ?(\d{1,2})[-/.] ?(\d{4}|\d\d)$/;
const NAMED =
  /^(?:(\d{1,2})(?:st|nd|rd|th)?\.?[ -]([a-z]{3,})\.?|([a-z]{3,})\.? (\d{1,2})(?:st|nd|rd|th)?),?[ -](\d{4}|\d\d)$/i;

/** How Go, MySQL and others write a time that is not set. */
export const isUnsetTime = (text: string): boolean => /^(0$|0001-01-01|0000-00-00)/.test(text);

/** A spreadsheet's count of days, as a time without a zone. A whole day is a date alone, unless its clock is shown. */
export function serialToText(days: number, showsClock = false): string {
  const time = new Date(Date.UTC(1899, 11, 30) + Math.round(days * DAY_MS));
  const text = Number.isNaN(time.getTime()) ? '' : time.toISOString().slice(0, -1).replace('T', ' ');
  return showsClock ? text : text.replace(' 00:00:00.000', '');
}

function split(typed: string): [date: string, clock: (string | undefined)[]] {
  const text = typed
    .normalize('NFKC')
    .trim()
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i, '')
    // Go prints a zone's name and its monotonic clock after the offset.
    .replace(/(?<=[+-]\d{4}) \S+( m=\S+)?$/, '');
  const clock = CLOCK.exec(text);
  return clock ? [text.slice(0, clock.index), clock.slice(1)] : [text, []];
}

function fullYear(year: string): number {
  return year.length === 4 ? Number(year) : Number(year) + (Number(year) < 70 ? 2000 : 1900);
}

function calendarDay(date: string, order: DateOrder): { year: number; month: number; day: number } | undefined {
  const yearFirst = YEAR_FIRST.exec(date)?.filter(Boolean).map(Number);
  if (yearFirst) return { year: Number(yearFirst[1]), month: Number(yearFirst[2]), day: Number(yearFirst[3]) };
  const [, first, second, year] = YEAR_LAST.exec(date) ?? [];
  if (year)
    return {
      year: fullYear(year),
      month: Number(order === 'dmy' ? second : first),
      day: Number(order === 'dmy' ? first : second),
    };
  const named = NAMED.exec(date);
  const name = (named?.[2] ?? named?.[3])?.toLowerCase();
  if (!named || !name) return undefined;
  return {
    year: fullYear(named[5] ?? ''),
    month: MONTHS.findIndex((month) => month.startsWith(name)) + 1,
    day: Number(named[1] ?? named[4]),
  };
}

/** The order that a cell proves, or `either` if its value depends on an order that it does not prove. */
export function orderShownBy(text: string): DateOrder | 'either' | undefined {
  const [, first, second] = YEAR_LAST.exec(split(text)[0])?.map(Number) ?? [];
  if (first === undefined || second === undefined || first === second || (first > 12 && second > 12)) return undefined;
  return first > 12 ? 'dmy' : second > 12 ? 'mdy' : 'either';
}

interface DateReading {
  order: DateOrder;
  localZone(): string;
  /** Whether a date with no time means the end of that day. */
  isEnd?: boolean;
}

/** A time in any usual spelling, a spreadsheet's count of days, or Unix seconds or milliseconds. */
export function readDate(text: string, reading: DateReading): Date | undefined {
  if (/^\d{5}([.,]\d+)?$/.test(text)) return readDate(serialToText(Number(text.replace(',', '.'))), reading);
  if (/^\d{9,10}(\.\d+)?$|^\d{12,13}$/.test(text)) return new Date(Number(text) * (/^\d{12}/.test(text) ? 1 : 1000));

  const [date, clock] = split(text);
  const [hours = '0', minutes = '0', seconds = '0', fraction = '', half, utc, sign, offsetHours, offsetMinutes = '0'] =
    clock;
  const day = calendarDay(date, reading.order);
  if (!day || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const offset = sign ? Number(`${sign}1`) * (Number(offsetHours) * 60 + Number(offsetMinutes)) : 0;
  const time = DateTime.fromObject(
    {
      ...day,
      hour,
      minute: Number(minutes),
      second: Number(seconds),
      millisecond: Number(fraction.padEnd(3, '0').slice(0, 3)),
    },
    { zone: sign || utc ? FixedOffsetZone.instance(offset) : reading.localZone() },
  );
  if (!time.isValid) return undefined;
  return firstOccurrence(reading.isEnd && clock.length === 0 ? time.plus({ days: 1 }).startOf('day') : time).toJSDate();
}
