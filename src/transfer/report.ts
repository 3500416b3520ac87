const MAX_LISTED = 100;

export interface RowFault {
  line: number;
  /** Which row it is, for a JSON file that has many on one line. */
  row: number;
  column?: string;
  cause: string;
}

export type Outcome = 'created' | 'updated' | 'unchanged';

export type Tally = Record<Outcome, number>;

export interface SampleRow {
  line: number;
  outcome: Outcome;
  /** As an export would have it. */
  record: object;
}

/** What an import did or would do, and all that the user should hear about it. */
export class Report implements Tally {
  format: string | undefined;
  /** The name of the export that the file was recognised as. */
  recognised: string | undefined;
  /** Each of the file's columns, and the fields that it fills. */
  columns = new Map<string, string[]>();
  /** Where each row is a file, their names. */
  files: string[] | undefined;
  /** The first rows that have no mistake. */
  readonly sample: SampleRow[] = [];
  created = 0;
  updated = 0;
  unchanged = 0;
  /** How many of the created and updated are committed. */
  saved = 0;
  /** The rows that are marked as deleted. */
  deleted = 0;
  /** The other rows that are no records, by what they are. */
  readonly skipped = new Map<string, number>();
  faultCount = 0;
  /** The first of them. */
  readonly faults: RowFault[] = [];
  readonly notes = new Set<string>();

  readonly note = (text: string): void => void this.notes.add(text);

  fault(fault: RowFault): void {
    if (this.faultCount++ < MAX_LISTED) this.faults.push(fault);
  }

  skip(what: string): void {
    this.skipped.set(what, (this.skipped.get(what) ?? 0) + 1);
  }

  /** To start a sentence with. */
  placeOf(line: number): string {
    return this.files?.[line - 1] ?? `Line ${line}`;
  }

  /** To end one with. */
  at(line: number): string {
    return this.files ? `in ${this.placeOf(line)}` : `on line ${line}`;
  }

  /** The listed mistakes in the file's order, each with its whole message. */
  described(): (RowFault & { message: string })[] {
    return this.faults
      .toSorted((a, b) => a.row - b.row)
      .map((fault) => {
        const { line, row, column, cause } = fault;
        // A JSON response may hold all of its records on one line.
        const place = row > line ? `Line ${line}, record ${row}` : this.placeOf(line);
        return {
          ...fault,
          message: `${place}${column === undefined ? '' : `, column ${JSON.stringify(column)}`}: ${cause}`,
        };
      });
  }
}
