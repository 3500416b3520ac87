import { asData, Numeral, SentFields } from '../http/bodies/sent.ts';
import type { Column } from '../records/transfer-spec.ts';
import { Convention } from './conventions.ts';
import { type DateOrder, isUnsetTime, orderShownBy, readDate } from './dates.ts';
import { type DecimalMark, markShownBy, readNumber } from './numbers.ts';
import { BadCell, type Cell, DateCell } from './sources/source.ts';

export interface CellOptions {
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  timeZone: string;
  note(text: string): void;
}

const YES = /^(1|y|yes|t|true|on|是)$/i;
const NO = /^(0|n|no|f|false|off|否)$/i;
const ZERO = /^(0[.,]0+$|1970-01-01)/;
/** How database dumps write nothing. */
const NOTHING = /^(|null|nil|\\N)$/i;

function textIn(cell: Cell): string {
  if (cell instanceof BadCell) throw cell;
  if (cell instanceof Numeral || cell instanceof DateCell) return cell.text;
  if (typeof cell === 'object' && cell !== null) throw new BadCell('is a list or an object, where one value belongs');
  return String(cell ?? '');
}

function namesIn(cell: Cell): string[] {
  if (Array.isArray(cell))
    return cell.map((item) => textIn(item instanceof SentFields ? (item.all('name')[0] ?? item) : item));
  const text = textIn(cell);
  try {
    const listed: unknown = text.startsWith('[') && JSON.parse(text);
    if (Array.isArray(listed)) return listed.map(String);
  } catch {
    // A name may start with a bracket.
  }
  return text.split(',').flatMap((name) => name.trim() || []);
}

function jsonIn(cell: Cell): unknown {
  if (cell instanceof SentFields) return asData(cell);
  const text = textIn(cell).trim();
  try {
    return NOTHING.test(text) ? null : JSON.parse(text);
  } catch {
    throw new BadCell(`must be a JSON object such as {"label": "Verve"}, not ${JSON.stringify(text.slice(0, 60))}`);
  }
}

/** Turns cells into the values that the mutations take. It must `observe` every cell, and `settle`, before it can `read`. */
export class CellReader {
  private readonly decimal: Convention<DecimalMark>;
  private readonly dateOrder: Convention<DateOrder>;

  constructor(private readonly options: CellOptions) {
    this.decimal = new Convention(
      ['point', 'comma'],
      { habit: 'its decimal mark', flag: '--decimal' },
      options.decimal,
    );
    this.dateOrder = new Convention(
      ['dmy', 'mdy'],
      { habit: 'the order of day and month', flag: '--date-order' },
      options.dateOrder,
    );
  }

  observe(field: string, { type }: Column, text: Cell, line: number, column: string): void {
    if (typeof text !== 'string') return;
    if (type === 'money' || type === 'count')
      this.decimal.observe(field, markShownBy(text, type === 'count'), { line, column, text });
    if (type === 'time') this.dateOrder.observe(field, orderShownBy(text), { line, column, text });
  }

  settle(): void {
    this.decimal.settle();
    this.dateOrder.settle();
  }

  /** Null for an empty cell. It throws a `BadCell` for one that is not of its column's type. */
  read(field: string, { type, isEnd }: Column, cell: Cell): unknown {
    if (type === 'names') return namesIn(cell);
    if (type === 'json') return jsonIn(cell);
    if (cell instanceof DateCell && type !== 'time' && type !== 'deletion')
      throw new BadCell('is formatted as a date in the spreadsheet');
    const typed = textIn(cell);
    if (type === 'text') return typed || null;
    const text = typed.trim();
    if (type === 'id' ? text === '' : NOTHING.test(text)) return null;
    const fail = (expected: string): never => {
      throw new BadCell(`must be ${expected}, not ${JSON.stringify(text.slice(0, 60))}`);
    };

    if (type === 'id' || type === 'digits') {
      if (/^\d([.,]\d+)?E\+[12]\d$/i.test(text))
        throw new BadCell(`is ${text}: a spreadsheet has rounded it. Import the column as text there`);
      return type === 'id'
        ? typed
        : (/^0*([1-9]\d{0,18})(\.0+)?$/.exec(text)?.[1] ?? fail('a whole number of 1 to 19 digits'));
    }
    if (type === 'money' || type === 'count') {
      const mark = this.decimal.for(field);
      const decimal =
        cell instanceof Numeral
          ? text
          : (readNumber(text, mark) ?? fail(type === 'count' ? 'a whole number' : `a number with a decimal ${mark}`));
      return type === 'money' ? decimal : Number(decimal);
    }
    if (type === 'flag') return YES.test(text) || (NO.test(text) ? false : fail('yes or no, true or false, or 1 or 0'));
    if (isUnsetTime(text) || (type === 'deletion' && ZERO.test(text))) return null;
    if (type === 'deletion' && (YES.test(text) || NO.test(text))) return YES.test(text);
    if (type === 'deletion') return /\d/.test(text) || fail('empty, a time, or yes or no');
    if (/^\d\d([-/.])\d\d?\1\d\d\b/.test(text))
      this.options.note('In dates with a two-digit year, the last number was read as the year.');
    return (
      readDate(text, { order: this.dateOrder.for(field), localZone: this.localZone, isEnd }) ??
      fail('a date such as 2026-03-01 or 2026-03-01 09:30')
    );
  }

  private readonly localZone = (): string => {
    const { timeZone, note } = this.options;
    note(`Times without an offset were read in ${timeZone}. Choose another zone with --time-zone.`);
    return timeZone;
  };
}
