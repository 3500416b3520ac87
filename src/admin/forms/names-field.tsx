import { X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useId, useState } from 'react';
import { Button } from '../ui/button.tsx';
import { Field, type FieldProps } from './field.tsx';

interface ChipsProps {
  of: string[];
  nameOf?(item: string): string;
  onChange(items: string[]): void;
}

export function Chips({ of, nameOf = String, onChange }: ChipsProps): ReactNode {
  if (of.length === 0) return null;
  return (
    <ul className="row">
      {of.map((item) => (
        <li key={item} className="chip">
          <bdi>{nameOf(item)}</bdi>
          <Button
            label={`Remove ${nameOf(item)}`}
            icon={X}
            isIconOnly
            tone="quiet"
            onClick={() => onChange(of.filter((other) => other !== item))}
          />
        </li>
      ))}
    </ul>
  );
}

/** For genres and categories. A name is added with Enter or a comma, or by leaving the field. */
export function NamesField({ known, ...field }: FieldProps<string[]> & { known: string[] }): ReactNode {
  const { value, onChange } = field.bind;
  const [typed, setTyped] = useState('');
  const list = useId();

  function add(): void {
    const name = typed.trim();
    if (name && !value.some((other) => other.toLowerCase() === name.toLowerCase())) onChange([...value, name]);
    setTyped('');
  }

  function addOnKey(event: KeyboardEvent): void {
    if (!typed || event.nativeEvent.isComposing || !['Enter', ','].includes(event.key)) return;
    event.preventDefault();
    add();
  }

  return (
    <Field {...field} show={(names) => names.join(', ')}>
      {(control) => (
        <>
          <input
            className="input"
            list={list}
            placeholder="Type one, and press Enter"
            {...control}
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
            onKeyDown={addOnKey}
            onBlur={add}
          />
          <datalist id={list}>
            {known.map((name) => (
              <option key={name} value={name} />
            ))}
          </datalist>
          <Chips of={value} onChange={onChange} />
        </>
      )}
    </Field>
  );
}
