import type { ImportOptions, Report } from './operations.ts';
import { fieldLabel } from './wording.ts';

/** What the owner has said about a file. */
export interface Choices {
  /** By column, its field, or '' to leave it out. */
  map: [column: string, field: string][];
  /** By field, the value for rows without one. */
  defaults: Record<string, string>;
  reading: Omit<ImportOptions, 'map' | 'default'>;
}

export const NO_CHOICES: Choices = { map: [], defaults: {}, reading: {} };

export function optionsOf({ map, defaults, reading }: Choices): ImportOptions {
  return {
    ...reading,
    map: map.map(([column, field]) => `${column}=${field}`),
    default: Object.entries(defaults).flatMap(([field, value]) => (value.trim() ? `${field}=${value.trim()}` : [])),
  };
}

/** A field takes one column, so another that was given it is left out. */
export function withColumn(choices: Choices, column: string, field: string): Choices {
  const others = choices.map.filter(([name]) => name !== column);
  return {
    ...choices,
    map: [...others.map(([name, its]): [string, string] => [name, its === field ? '' : its]), [column, field]],
  };
}

/** The server does not know what these pages call its fields, but an owner may well use that as a heading. */
export function withOwnLabels(choices: Choices, { columns, fields }: Report): Choices {
  const free = fields.filter(({ name }) => !columns.some((column) => column.fields.includes(name)));
  const open = columns.filter(
    ({ name, fields }) => fields.length === 0 && !choices.map.some(([column]) => column === name),
  );
  return open.reduce((all, column) => {
    const field = free.find(({ name }) => fieldLabel(name).toLowerCase() === column.name.toLowerCase());
    return field ? withColumn(all, column.name, field.name) : all;
  }, choices);
}
