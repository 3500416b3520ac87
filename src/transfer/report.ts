const MAX_LISTED = 100;

export interface RowFault {
  line: number;
  /** Which row it is, for a JSON file that has many on one line. */
  row: number;
  column?: string;
  cause: string;
}

/** What an import did or would do, and all that the user should hear about it. */
export class Report {
  created = 0;
  updated = 0;
  unchanged = 0;
  deleted = 0;
  faultCount = 0;
  /** The first of them. */
  readonly faults: RowFault[] = [];
  readonly notes = new Set<string>();

  readonly note = (text: string): void => void this.notes.add(text);

  fault(fault: RowFault): void {
    if (this.faultCount++ < MAX_LISTED) this.faults.push(fault);
  }
}
