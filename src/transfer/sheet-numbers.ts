import { round } from 'numfmt';
import type { Column } from '../records/transfer-spec.ts';
import { BadCell, type SheetNumber } from './sources/source.ts';

const digitsOf = (text: string): string => text.replace(/\D/g, '').replace(/^0+/, '');

/** The number that the sheet shows, if that is the cell's own with two decimals or fewer. */
function roundedIn(shown: string, number: number): string | undefined {
  return [2, 1, 0]
    .map((places) => round(number, places).toFixed(places))
    .find((text) => digitsOf(text) === digitsOf(shown));
}

function amountIn(cell: SheetNumber, places: number, note: (text: string) => void): string {
  const [shown, number] = [cell.shown(), Number(cell.text)];
  if (shown.includes('%')) throw new BadCell(`is formatted as a percentage, ${shown}`);
  const rounded = roundedIn(shown, number);
  if (rounded === undefined || Number(rounded) === number) return cell.text;
  // Somebody typed 9.99, and only the format makes it 10.
  if (round(number, places) === number) {
    note('The sheet shows some prices without their cents. The cents were kept.');
    return cell.text;
  }
  note('Some cells hold more decimals than the sheet shows. They were imported as it shows them.');
  return rounded;
}

/** What the person saw in a spreadsheet's number, for a field of this type. */
export function seenIn(cell: SheetNumber, type: Column['type'], note: (text: string) => void): string {
  const { text, dayZero } = cell;
  if (type === 'money' || type === 'count') return amountIn(cell, type === 'money' ? 2 : 0, note);
  if (type === 'time') return /^\d{5}(\.|$)/.test(text) ? String(Number(text) + dayZero) : text;
  if (type !== 'text' && type !== 'id' && type !== 'names') return text;
  const shown = cell.shown();
  if (type === 'text') return /\dE[+-]\d/i.test(shown) ? text : shown;
  // Zeros before an id are part of it, but a thousands separator or ".00" is the column's style.
  return digitsOf(shown).endsWith(text) && !/^[1-9]\d{0,2}([\s,.'’]\d{3})+$|[.,]0+$/.test(shown) ? shown : text;
}
