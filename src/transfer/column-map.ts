import { OperatorError } from '../db/faults.ts';
import type { Column } from '../records/transfer-spec.ts';
import { type Cell, keyOf, type NamedLine } from './sources/source.ts';

/** A field, and where a row has it. */
export interface Placed {
  field: string;
  column: Column;
  /** The file's name for it. */
  name: string;
  /** A lower rank wins where a file has two names for one field. */
  rank: number;
  cell(line: NamedLine): Cell | undefined;
}

/** What a recognised export knows of its columns, in the place of their names. */
export interface Known {
  placed(names: string[]): Placed[];
  cell(line: NamedLine, index: number): Cell | undefined;
}

type Match = Pick<Placed, 'field' | 'column' | 'rank'>;

const MAX_LAYOUTS = 1000;

/** As users know it. */
export const shownField = (field: string): string => (field === 'restId' ? 'id' : field);

/** Finds the fields among a file's column names. */
export class ColumnMap {
  /** Each name that a row has had, and the fields that it fills. */
  readonly seen = new Map<string, string[]>();
  known: Known | undefined;
  private readonly builtIn = new Map<string, Match>();
  /** Undefined for a column that is to be ignored. */
  private readonly mapped = new Map<string, Match | undefined>();
  private readonly unusedMappings = new Map<string, string>();
  private readonly layouts = new Map<string, Placed[]>();

  constructor(
    private readonly columns: Record<string, Column>,
    mappings: string[],
  ) {
    for (const [field, column] of Object.entries(columns)) {
      for (const [rank, name] of [field, ...(column.aliases ?? [])].entries())
        this.builtIn.set(keyOf(name), { field, column, rank });
    }
    for (const mapping of mappings) {
      const [, name = '', field = ''] = /^(.+)=([^=]*)$/s.exec(mapping) ?? [];
      const target = this.fieldNamed(field);
      if (!target && (!name || field !== '')) throw this.misspelt(`--map "${mapping}" must be "Column=field"`);
      this.mapped.set(keyOf(name), target && { ...target, rank: -1 });
      this.unusedMappings.set(keyOf(name), name);
    }
  }

  fieldNamed(name: string): Match | undefined {
    return this.builtIn.get(keyOf(name));
  }

  misspelt(rule: string): OperatorError {
    return new OperatorError(
      `${rule}, where the field is one of: ${Object.keys(this.columns).map(shownField).join(', ')}.`,
    );
  }

  recognise(names: string[]): number {
    return new Set(names.flatMap((name) => this.matchOf(name)?.field ?? [])).size;
  }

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

  private matchOf(name: string): Match | undefined {
    return (this.mapped.has(keyOf(name)) || this.known ? this.mapped : this.builtIn).get(keyOf(name));
  }

  private candidatesIn(names: string[], given: Placed[]): Placed[] {
    const { known, mapped } = this;
    // An export's own way of reading a column stays, unless the column is mapped to another field.
    const own = given.filter(({ name, field }) => !mapped.has(keyOf(name)) || mapped.get(keyOf(name))?.field === field);
    const named = names.flatMap((name, index): Placed | [] => {
      const match = this.matchOf(name);
      if (!match || own.some((placed) => placed.name === name && placed.field === match.field)) return [];
      return { ...match, name, cell: known ? (line) => known.cell(line, index) : ({ cells }) => cells[index] };
    });
    return [...own, ...named];
  }

  private place(names: string[]): Placed[] {
    const given = this.known?.placed(names) ?? [];
    const found = this.candidatesIn(names, given);
    const best = found.filter(({ field, rank }) => !found.some((other) => other.field === field && other.rank < rank));
    for (const loser of found.filter((placed) => !best.includes(placed) && !this.known)) {
      const [field, column] =
        Object.entries(this.columns).find(([, { spareAlias }]) => spareAlias === keyOf(loser.name)) ?? [];
      if (field && column && !best.some((placed) => placed.field === field)) best.push({ ...loser, field, column });
    }
    // An export may work a field out of no one column.
    const derived = given.flatMap(({ name }) => (names.includes(name) ? [] : name));
    for (const [index, name] of [...names, ...derived].entries()) {
      this.unusedMappings.delete(keyOf(name));
      const fields = best.filter((placed) => placed.name === name).map(({ field }) => shownField(field));
      const shown = name || `(column ${index + 1}, unnamed)`;
      if (this.seen.size < MAX_LAYOUTS && !this.seen.get(shown)?.length) this.seen.set(shown, fields);
    }
    for (const placed of best) {
      const rivals = found.filter((other) => other !== placed && other.field === placed.field);
      refuseFalseFriend(placed, rivals, names);
      if (rivals.some(({ rank }) => rank === placed.rank))
        throw new OperatorError(
          `Two columns, such as "${placed.name}", both hold ${placed.field}. Rename or remove one.`,
        );
    }
    return best;
  }
}

function refuseFalseFriend({ name, field, column, rank }: Placed, [rival]: Placed[], names: string[]): void {
  const { alias = '', beside = '', meaning } = column.falseFriend ?? {};
  if (rank < 0 || !meaning || keyOf(name) !== keyOf(alias)) return;
  if (!rival && (!name.includes(' ') || names.some((other) => keyOf(other) === keyOf(beside)))) return;
  const otherwise = rival ? `--map "${rival.name}=${field}"` : `--map "${name}=" to ignore it`;
  throw new OperatorError(
    `The column "${name}" may be ${meaning}. Use ${otherwise}, or else --map "${name}=${field}".`,
  );
}
