import { OperatorError } from '../db/faults.ts';

interface Witness {
  /** As in "on line 2". */
  place(): string;
  column: string;
  text: string;
}

const quote = ({ place, text }: Witness): string => `${JSON.stringify(text)} ${place()}`;

/** Settles one habit of a file, such as its decimal mark, for each whole column. It never guesses. */
export class Convention<Choice extends string> {
  /** For each field, the first cell that proves each choice, and the first that depends on it. */
  private readonly witnesses = new Map<string, Map<Choice | 'either', Witness>>();
  private readonly settled = new Map<string, Choice>();

  constructor(
    private readonly choices: [Choice, Choice],
    private readonly words: { habit: string; flag: string },
    private readonly forced: Choice | undefined,
  ) {}

  observe(field: string, shown: Choice | 'either' | undefined, witness: Witness): void {
    if (!shown) return;
    const seen = this.witnesses.get(field) ?? new Map();
    this.witnesses.set(field, seen);
    if (!seen.has(shown)) seen.set(shown, witness);
  }

  settle(): void {
    if (this.forced) return;
    const { habit, flag } = this.words;
    const advice = `Settle it with ${this.choices.map((choice) => `${flag} ${choice}`).join(' or ')}.`;
    const inFile = this.choices.filter((choice) => [...this.witnesses.values()].some((seen) => seen.has(choice)));
    for (const [field, seen] of this.witnesses) {
      const [one, other, either] = [seen.get(this.choices[0]), seen.get(this.choices[1]), seen.get('either')];
      if (one && other)
        throw new OperatorError(
          `The column "${one.column}" is inconsistent in ${habit}: ${quote(one)}, but ${quote(other)}. ${advice}`,
        );
      // A column that proves nothing follows the file's other columns, if they agree.
      const choice = this.choices.find((each) => seen.has(each)) ?? (inFile.length === 1 ? inFile[0] : undefined);
      if (choice) this.settled.set(field, choice);
      else if (either)
        throw new OperatorError(
          `The column "${either.column}" is ambiguous: nothing in it shows ${habit}, as in ${quote(either)}. ${advice}`,
        );
    }
  }

  for(field: string): Choice {
    return this.forced ?? this.settled.get(field) ?? this.choices[0];
  }
}
