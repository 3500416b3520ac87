import { X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { Button } from '../ui/button.tsx';
import { Field, type FieldProps } from './field.tsx';
import { distinct } from './parsers.ts';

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

/**
 * For genres and categories. What is being typed counts at once, and becomes a chip with Enter or a comma. One that
 * appeared on leaving the field would move a button from under the pointer.
 */
export function NamesField({ known, ...field }: FieldProps<string[]> & { known: string[] }): ReactNode {
  const { value, onChange } = field.bind;
  const [typed, setTyped] = useState('');
  const list = useId();
  const input = useRef<HTMLInputElement>(null);
  const isTyping = value.at(-1) === typed.trim();
  const chips = isTyping ? value.slice(0, -1) : value;

  function change(names: string[], text: string): void {
    setTyped(text);
    onChange(text.trim() ? [...names, text.trim()] : names);
  }

  /** A known name may have commas in it. */
  function type(text: string): void {
    const parts = known.includes(text) ? [text] : text.split(',');
    const rest = parts.pop() ?? '';
    change(distinct([...chips, ...parts.flatMap((part) => part.trim() || [])]), rest.trimStart());
  }

  function addOnEnter(event: KeyboardEvent): void {
    if (!isTyping || event.nativeEvent.isComposing || event.key !== 'Enter') return;
    event.preventDefault();
    change(distinct(value), '');
  }

  useEffect(() => {
    const [form, settle] = [input.current?.form, (): void => setTyped('')];
    form?.addEventListener('submit', settle);
    return () => form?.removeEventListener('submit', settle);
  }, []);

  return (
    <Field {...field} show={(names) => names.join(', ')}>
      {(control) => (
        <>
          <input
            className="input"
            list={list}
            placeholder="Type one, and press Enter"
            {...control}
            value={isTyping ? typed : ''}
            onChange={(event) => type(event.target.value)}
            onKeyDown={addOnEnter}
            onFocus={() => setTyped('')}
            ref={input}
          />
          <datalist id={list}>
            {known.map((name) => (
              <option key={name} value={name} />
            ))}
          </datalist>
          <Chips of={distinct(chips)} onChange={(names) => change(names, isTyping ? typed : '')} />
        </>
      )}
    </Field>
  );
}
