import { OperatorError } from '../db/faults.ts';
import type { Row } from '../db/models.ts';
import { type CellOptions, CellReader } from './cells.ts';
import type { ColumnMap } from './column-map.ts';
import { BadCell } from './sources/source.ts';

/** What `--default FIELD=VALUE` gives. */
export interface Defaults {
  values: Row;
  /** The fields that were named loosely, as in `price`. A row's other price is nearer the truth than these. */
  loose: string[];
}

export function readDefaults(given: string[], columns: ColumnMap, options: CellOptions): Defaults {
  const defaults: Defaults = { values: {}, loose: [] };
  for (const each of given) {
    const [, name = '', text = ''] = /^([^=]+)=(.*)$/s.exec(each) ?? [];
    const { field, column, rank } = columns.fieldNamed(name) ?? {};
    if (!field || !column) throw columns.misspelt(`--default "${each}" must be "field=value"`);
    if (column.unique || column.type === 'deletion')
      throw new OperatorError(`--default cannot give every row the same ${name}.`);
    // The file's habits are not those of whoever types the command.
    const cells = new CellReader(options);
    cells.observe(field, column, text, () => 'in --default', name);
    cells.settle();
    try {
      const value = cells.read(field, column, text);
      if (value !== null) defaults.values[field] = value;
      if (rank !== 0) defaults.loose.push(field);
    } catch (error) {
      throw error instanceof BadCell ? new OperatorError(`--default ${name} ${error.message}.`) : error;
    }
  }
  return defaults;
}
