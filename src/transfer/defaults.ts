import { OperatorError } from '../db/faults.ts';
import type { Row } from '../db/models.ts';
import { type CellOptions, CellReader } from './cells.ts';
import type { ColumnMap } from './column-map.ts';
import { BadCell } from './sources/source.ts';

/** The values that `--default FIELD=VALUE` gives, by field. */
export function readDefaults(given: string[], columns: ColumnMap, options: CellOptions): Row {
  const defaults: Row = {};
  for (const each of given) {
    const [, name = '', text = ''] = /^([^=]+)=(.*)$/s.exec(each) ?? [];
    const { field, column } = columns.fieldNamed(name) ?? {};
    if (!field || !column) throw columns.misspelt(`--default "${each}" must be "field=value"`);
    if (column.unique || column.type === 'deletion')
      throw new OperatorError(`--default cannot give every row the same ${name}.`);
    // The file's habits are not those of whoever types the command.
    const cells = new CellReader(options);
    cells.observe(field, column, text, () => 'in --default', name);
    cells.settle();
    try {
      defaults[field] = cells.read(field, column, text) ?? undefined;
    } catch (error) {
      throw error instanceof BadCell ? new OperatorError(`--default ${name} ${error.message}.`) : error;
    }
  }
  return Object.fromEntries(Object.entries(defaults).filter(([, value]) => value !== undefined));
}
