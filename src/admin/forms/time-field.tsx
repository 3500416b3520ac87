import { DateTime } from 'luxon';
import type { ReactNode } from 'react';
import { useShop } from '../api/shop.ts';
import { Field, type FieldProps } from './field.tsx';
import { filled, Mistake } from './parsers.ts';

const LOCAL = "yyyy-MM-dd'T'HH:mm";
/** A browser gives a half-typed time as an empty one, which for a sale would mean "at once" or "never". */
const UNFINISHED = 'unfinished';

/** A time as the shop's clock shows it, wherever this browser is. */
export const onShopsClock = (time: string | null | undefined, zone: string): string =>
  time ? DateTime.fromISO(time, { zone }).toFormat(LOCAL) : '';

export function timeIn(zone: string): (typed: string) => string {
  return (typed) => {
    const time = DateTime.fromISO(filled(typed), { zone });
    if (!time.isValid) throw new Mistake('needs both a date and a time');
    if (time.toFormat(LOCAL) !== typed) throw new Mistake('is in the hour that the clocks skip. Choose another');
    return time.toJSDate().toISOString();
  };
}

export function TimeField({ hint = '', ...field }: FieldProps<string>): ReactNode {
  const { timeZone } = useShop();
  const { value, onChange } = field.bind;
  function read({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    const typed = currentTarget.validity.badInput ? UNFINISHED : currentTarget.value;
    if (typed !== value) onChange(typed);
  }
  return (
    <Field
      {...field}
      hint={`${hint} Shop time: ${timeZone.replaceAll('_', ' ')}.`}
      show={(theirs) => theirs.replace('T', ' ')}
    >
      {(control) => (
        <input
          className="input"
          type="datetime-local"
          max="9999-12-31T23:59"
          {...control}
          value={value === UNFINISHED ? '' : value}
          onChange={read}
          onKeyUp={read}
          onBlur={read}
        />
      )}
    </Field>
  );
}
