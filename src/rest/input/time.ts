import { DateTime } from 'luxon';

const TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)?$/i;

/** A time that the clocks show twice is the first of the two. Luxon would choose by the present season. */
export function firstOccurrence(time: DateTime): DateTime {
  return DateTime.min(time, ...time.getPossibleOffsets());
}

/** An RFC 3339 time, or one without an offset in `zone`. Null is Go's unset time, and undefined is no time at all. */
export function readTime(text: string, zone: string): Date | null | undefined {
  const [, date, clock, offset = ''] = TIME.exec(text) ?? [];
  if (!date) return undefined;
  if (date === '0001-01-01' && /^[0:.]+$/.test(clock ?? '')) return null;
  const read = DateTime.fromISO(`${date}T${clock}${offset.toUpperCase()}`, { zone });
  const time = offset || !read.isValid ? read : firstOccurrence(read);
  return time.isValid && time.toUTC().year <= 9999 && time.toUTC().year >= 0 ? time.toJSDate() : undefined;
}
