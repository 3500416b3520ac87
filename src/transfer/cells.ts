import { Numeral } from '../http/bodies/sent.ts';
import type { Column } from '../records/transfer-spec.ts';
import { jsonIn, NOTHING, namesIn, textIn } from './cell-forms.ts';
import { Convention } from './conventions.ts';
import { type DateOrder, isUnsetTime, orderShownBy, readDate } from './dates.ts';
import { type DecimalMark, markShownBy, readNumber } from './numbers.ts';
import { seenIn } from './sheet-numbers.ts';
import { BadCell, BareNull, type Cell, DateCell, SheetNumber } from './sources/source.ts';

export interface CellOptions {
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  timeZone: string;
  /** Whether this program wrote the file. */
  isOwn?: boolean;
  note(text: string): void;
}

const YES = /^(1|y|yes|t|true|on|是)$/i;
const NO = /^(0|n|no|f|false|off|否)$/i;
const ZERO = /^(0[.,]0+$|1970-01-01)/;

/** Turns cells into the values that the mutations take. It must `observe` every cell, and `settle`, before it can `read`. */
export class CellReader {
  private readonly decimal: Convention<DecimalMark>;
  private readonly dateOrder: Convention<DateOrder>;
  /** Whether NULL stands where no person would type it, so that a title of NULL is none either. */
  hasNulls = false;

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

  observe(field: string, { type }: Column, text: Cell | undefined, place: () => string, column: string): void {
    if (typeof text !== 'string') return;
    if (type === 'money' || type === 'count')
      this.decimal.observe(field, markShownBy(text, type === 'count'), { place, column, text });
    if (type === 'time') this.dateOrder.observe(field, orderShownBy(text), { place, column, text });
  }

  settle(): void {
    this.decimal.settle();
    this.dateOrder.settle();
  }

  /** Null for an empty cell. It throws a `BadCell` for one that is not of its column's type. */
  read(field: string, { type, isEnd, required }: Column, cell: Cell): unknown {
    const { note, isOwn } = this.options;
    if (cell instanceof BareNull) {
      if (type === 'text' && required && !this.hasNulls) return cell.text;
      if (type === 'text' || type === 'names') note('NULL without quotes was read as empty. --nulls text keeps it.');
      return null;
    }
    if (cell instanceof DateCell && type !== 'time' && type !== 'deletion')
      throw new BadCell('is formatted as a date in the spreadsheet');
    if (type === 'json') return jsonIn(cell);
    if (type === 'names') {
      const names = cell instanceof SheetNumber ? [seenIn(cell, type, note)] : namesIn(cell, !isOwn);
      return names.length > 0 ? names : null;
    }
    const typed = cell instanceof SheetNumber ? seenIn(cell, type, note) : textIn(cell);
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
      note('In dates with a two-digit year, the last number was read as the year.');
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
