import type { Limits } from './limits.ts';
import { type SelectedNames, selectsAny } from './selected-names.ts';

/** A type's long columns, each with the fields that read it and the limit on its length. */
export type LongTexts<Row> = { [Column in keyof Row]?: { fields: string[]; limit: keyof Limits } };

/** Columns that are read only if the operation selects one of their fields, or a list sorts by them. */
export type Skippable<Row> = { [Column in keyof Row]?: string[] };

export function unselected<Row>(skippable: Skippable<Row>, names: SelectedNames): Record<string, true> {
  const omit: Record<string, true> = {};
  for (const column in skippable) if (!selectsAny(names, skippable[column])) omit[column] = true;
  return omit;
}

export interface TextPlan {
  /** The long columns that are not selected. */
  omit: Record<string, true>;
  /** The most characters that the others can hold in one row. */
  rowSize: number;
}

export function planTexts<Row>(longTexts: LongTexts<Row>, names: SelectedNames, limits: Limits): TextPlan {
  const plan: TextPlan = { omit: {}, rowSize: 0 };
  for (const column in longTexts) {
    const text = longTexts[column];
    if (text && selectsAny(names, text.fields)) plan.rowSize += limits[text.limit];
    else plan.omit[column] = true;
  }
  return plan;
}
