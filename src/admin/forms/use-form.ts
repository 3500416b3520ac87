import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { refreshAll } from '../api/use-data.ts';
import { Mistake } from './parsers.ts';
import { type Faults, faultsOf, NO_FAULTS } from './placing.ts';
import { type Edits, type Elsewhere, useEdits } from './use-edits.ts';

/** What an input needs of its form. */
export interface Binding<Value> {
  value: Value;
  onChange(value: Value): void;
  fault?: string;
  /** Someone else has changed this field since the user began to. */
  clash?: { theirs: Value; keepMine(): void; takeTheirs(): void };
}

type Parsers<Values> = { [Name in keyof Values]: (value: Values[Name], all: Values) => unknown };
type Parsed<Of> = { [Name in keyof Of]: Of[Name] extends (...typed: never) => infer Value ? Value : never };

export interface FormState {
  faults: Faults;
  isBusy: boolean;
  isChanged: boolean;
  outlastsReload: boolean;
  elsewhere?: Elsewhere;
  /** Resolves to whether it was saved. */
  submit(): Promise<boolean>;
  /** Gives the way to take that back. */
  discard(): () => Promise<void>;
}

export interface Fields<Values> {
  values: Values;
  field<Name extends keyof Values & string>(name: Name): Binding<Values[Name]>;
}

interface FormOptions<Values, Of> {
  /** The record as the server has it now, or a new one's first values. */
  saved: Values;
  parsers: Of;
  draft?: string;
  send(all: Parsed<Of>, changed: Partial<Parsed<Of>>): Promise<unknown>;
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/**
 * A form holds only what its user has changed, and every other field follows the record. So two people's changes to
 * different fields both stay, and where they meet in one field, the user chooses.
 */
export function useForm<Values extends object, Of extends Parsers<Values>>(
  options: FormOptions<Values, Of>,
): FormState & Fields<Values> {
  type Name = keyof Values & string;
  const { saved, parsers, draft, send } = options;
  const { edits, change, outlastsReload, elsewhere } = useEdits<Values>(draft);
  const [faults, setFaults] = useState(NO_FAULTS);
  const [isBusy, setBusy] = useState(false);
  const latest = useRef(saved);
  latest.current = saved;

  const names = Object.keys(saved) as Name[];
  const changed = names.filter((name) => edits[name] && !isSame(edits[name].to, saved[name]));
  const clashing = isBusy ? [] : changed.filter((name) => !isSame(edits[name]?.from, saved[name]));
  const values: Values = { ...saved, ...Object.fromEntries(changed.map((name) => [name, edits[name]?.to])) };

  // An edit that the record has caught up with must not come back when the record moves on.
  const overtaken = isBusy ? undefined : names.find((name) => edits[name] && !changed.includes(name));
  const forget = useEffectEvent((name: Name) => change((all) => ({ ...all, [name]: undefined })));
  useEffect(() => {
    if (overtaken) forget(overtaken);
  }, [overtaken]);

  function edit<Field extends Name>(name: Field, from: Values[Field], to: Values[Field]): void {
    change((all) => ({ ...all, [name]: isSame(to, saved[name]) ? undefined : { from, to } }));
    setFaults((all) => ({ ...all, byField: { ...all.byField, [name]: undefined } }));
  }

  function field<Field extends Name>(name: Field): Binding<Values[Field]> {
    const [value, theirs] = [values[name], saved[name]];
    const own = changed.includes(name) ? edits[name] : undefined;
    const clash = { theirs, keepMine: () => edit(name, theirs, value), takeTheirs: () => edit(name, theirs, theirs) };
    return {
      value,
      onChange: (to) => edit(name, own ? own.from : theirs, to),
      fault: faults.byField[name],
      clash: clashing.includes(name) ? clash : undefined,
    };
  }

  function parse(): { parsed: Record<string, unknown>; byField: Faults['byField'] } {
    const [parsed, byField]: [Record<string, unknown>, Faults['byField']] = [{}, {}];
    for (const name of names) {
      try {
        parsed[name] = parsers[name](values[name], values);
      } catch (error) {
        if (!(error instanceof Mistake)) throw error;
        byField[name] = error.message;
      }
    }
    for (const name of clashing) byField[name] = 'Choose which one to keep.';
    return { parsed, byField };
  }

  /** What was typed while the save was under way stays. */
  function afterSave(all: Edits<Values>): Edits<Values> {
    const newer = names.filter((name) => all[name] && !isSame(all[name].to, values[name]));
    return Object.assign({}, ...newer.map((name) => ({ [name]: { from: latest.current[name], to: all[name]?.to } })));
  }

  async function submit(): Promise<boolean> {
    const { parsed, byField } = parse();
    setFaults({ byField });
    if (isBusy || Object.keys(byField).length > 0) return false;
    setBusy(true);
    const some = Object.fromEntries(changed.map((name) => [name, parsed[name]]));
    const refused = await send(parsed as Parsed<Of>, some as Partial<Parsed<Of>>).then(
      () => undefined,
      (error) => faultsOf(error, names),
    );
    await refreshAll();
    if (refused) setFaults(refused);
    else change(afterSave);
    setBusy(false);
    return !refused;
  }

  function discard(): () => Promise<void> {
    change(() => ({}));
    setFaults(NO_FAULTS);
    return async () => change((newer) => ({ ...edits, ...newer }));
  }

  return { values, field, faults, isBusy, isChanged: changed.length > 0, outlastsReload, elsewhere, submit, discard };
}
