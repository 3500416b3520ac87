import { OperatorError } from '../db/faults.ts';
import type { Column } from '../records/transfer-spec.ts';

/** A field, and where a row has it. */
export interface Placed {
  field: string;
  column: Column;
  name: string;
  index: number;
}

const MAX_LAYOUTS = 1000;

/** Letter case, spaces and punctuation do not count. */
const keyOf = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '') || name.trim();

/** Finds the fields among a file's column names. */
export class ColumnMap {
  readonly ignored = new Set<string>();
  /** A lower rank wins where a file has two names for one field. */
  private readonly known = new Map<string, { field: string; column: Column; rank: number }>();
  private readonly unusedMappings = new Map<string, string>();
  private readonly layouts = new Map<string, Placed[]>();

  constructor(columns: Record<string, Column>, mappings: string[]) {
    for (const [field, column] of Object.entries(columns)) {
      for (const [rank, name] of [field, ...(column.aliases ?? [])].entries())
        this.known.set(keyOf(name), { field, column, rank });
    }
    const builtIn = new Map(this.known);
    for (const mapping of mappings) {
      const [, name = '', field = ''] = /^(.+)=([^=]*)$/s.exec(mapping) ?? [];
      const target = builtIn.get(keyOf(field));
      if (target) this.known.set(keyOf(name), { ...target, rank: -1 });
      else if (name && field === '') this.known.delete(keyOf(name));
      else
        throw new OperatorError(
          `--map "${mapping}" must be "Column=field", where the field is one of: ${Object.keys(columns).join(', ')}.`,
        );
      this.unusedMappings.set(keyOf(name), name);
    }
  }

  readonly recognise = (names: string[]): number =>
    new Set(names.flatMap((name) => this.known.get(keyOf(name))?.field ?? [])).size;

  layoutOf(names: string[]): Placed[] {
    const key = names.join('\0');
    const layout = this.layouts.get(key) ?? this.place(names);
    if (this.layouts.size < MAX_LAYOUTS) this.layouts.set(key, layout);
    return layout;
  }

  /** Call it once every row has been seen. */
  checkMappings(): void {
    const [name] = this.unusedMappings.values();
    if (name !== undefined && this.layouts.size > 0)
      throw new OperatorError(`--map names the column "${name}", which the file does not have.`);
  }

  private place(names: string[]): Placed[] {
    const found = names.flatMap((name, index) => {
      this.unusedMappings.delete(keyOf(name));
      const match = this.known.get(keyOf(name));
      return match ? [{ ...match, name, index }] : [];
    });
    const best = found.filter(({ field, rank }) => !found.some((other) => other.field === field && other.rank < rank));
    const twin = best.find(({ field }, at) => best.findIndex((other) => other.field === field) !== at);
    if (twin)
      throw new OperatorError(`Two columns, such as "${twin.name}", both hold ${twin.field}. Rename or remove one.`);
    for (const [index, name] of names.entries()) {
      if (this.ignored.size < MAX_LAYOUTS && !best.some((placed) => placed.index === index))
        this.ignored.add(name || `(column ${index + 1}, unnamed)`);
    }
    return best;
  }
}
