import type { ComponentProps, CSSProperties, ReactNode } from 'react';
import { useShop } from '../api/shop.ts';
import { currencySign } from '../formats/money.ts';
import { type Choices, Options } from '../ui/filters.tsx';
import { Field, type FieldProps } from './field.tsx';

export function TextField({ label, hint, bind, ...input }: FieldProps<string> & ComponentProps<'input'>): ReactNode {
  return (
    <Field label={label} hint={hint} bind={bind}>
      {(control) => (
        <input
          className="input"
          autoComplete="off"
          dir="auto"
          {...input}
          {...control}
          value={bind.value}
          onChange={(event) => bind.onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

export function NewPasswordField(field: FieldProps<string>): ReactNode {
  return <TextField {...field} type="password" autoComplete="new-password" />;
}

export function TextArea({ label, hint, bind, ...area }: FieldProps<string> & ComponentProps<'textarea'>): ReactNode {
  return (
    <Field label={label} hint={hint} bind={bind}>
      {(control) => (
        <textarea
          className="input"
          rows={3}
          dir="auto"
          {...area}
          {...control}
          value={bind.value}
          onChange={(event) => bind.onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

export function MoneyInput(input: ComponentProps<'input'>): ReactNode {
  const sign = currencySign(useShop().currency);
  return (
    <div className="prefixed" style={{ '--prefix': sign.length * 1.15 } as CSSProperties}>
      <span>{sign}</span>
      <input className="input" inputMode="decimal" autoComplete="off" {...input} />
    </div>
  );
}

export function MoneyField(field: FieldProps<string>): ReactNode {
  return (
    <Field {...field}>
      {(control) => (
        <MoneyInput
          {...control}
          value={field.bind.value}
          onChange={(event) => field.bind.onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

export function SelectField({ choices, ...field }: FieldProps<string> & { choices: Choices }): ReactNode {
  return (
    <Field {...field}>
      {(control) => (
        <select
          className="input"
          {...control}
          value={field.bind.value}
          onChange={(event) => field.bind.onChange(event.target.value)}
        >
          <Options of={choices} />
        </select>
      )}
    </Field>
  );
}

export function CheckField(field: FieldProps<boolean>): ReactNode {
  return (
    <Field {...field} isUnlabelled show={(isTicked) => (isTicked ? 'Yes' : 'No')}>
      {(control) => (
        <label className="choice">
          <input
            type="checkbox"
            {...control}
            checked={field.bind.value}
            onChange={(event) => field.bind.onChange(event.target.checked)}
          />
          {field.label}
        </label>
      )}
    </Field>
  );
}

type Described<Value extends string> = { [Choice in Value]?: { label: string; about?: string } };

export function RadioField<Value extends string>({
  choices,
  ...field
}: FieldProps<Value> & { choices: Described<NoInfer<Value>> }): ReactNode {
  const { value, onChange } = field.bind;
  return (
    <Field {...field} isUnlabelled show={(theirs) => choices[theirs]?.label}>
      {({ id, 'aria-invalid': _, ...described }) => (
        <fieldset {...described}>
          <legend className="unseen">{field.label}</legend>
          {(Object.keys(choices) as Value[]).map((choice) => (
            <label key={choice} className="choice">
              <input type="radio" name={id} checked={choice === value} onChange={() => onChange(choice)} />
              <span>
                {choices[choice]?.label}
                {choices[choice]?.about && <span className="faint small">{choices[choice].about}</span>}
              </span>
            </label>
          ))}
        </fieldset>
      )}
    </Field>
  );
}
