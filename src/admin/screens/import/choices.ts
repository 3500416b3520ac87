import type { ImportOptions } from './operations.ts';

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
