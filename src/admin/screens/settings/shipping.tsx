import { Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { allCountries, countryName } from '../../formats/countries.ts';
import { amountIn } from '../../formats/money.ts';
import { Field } from '../../forms/field.tsx';
import { MoneyInput } from '../../forms/inputs.tsx';
import { Chips } from '../../forms/names-field.tsx';
import { Mistake } from '../../forms/parsers.ts';
import type { Binding } from '../../forms/use-form.ts';
import { Button } from '../../ui/button.tsx';
import { Options } from '../../ui/filters.tsx';

interface Rate {
  /** None stands for all that no other rate has. */
  countries: string[];
  price: string;
}

const placesOf = ({ countries }: Rate): string => countries.map(countryName).join(', ') || 'all other countries';

export function rates(typed: Rate[]): Rate[] {
  if (typed.filter(({ countries }) => countries.length === 0).length > 1)
    throw new Mistake('Only one rate can be for all other countries. Give the others a country.');
  return typed.map((rate) => {
    const price = amountIn(rate.price);
    if (!price) throw new Mistake(`The rate for ${placesOf(rate)} needs a price, such as 4.90.`);
    return { ...rate, price };
  });
}

function aboutRates(all: Rate[]): string {
  if (all.length === 0) return 'With no rates, shipping is free to everywhere.';
  const hasRest = all.some(({ countries }) => countries.length === 0);
  return `A rate is for a whole order. ${hasRest ? 'One without countries is for all the others.' : 'You ship only to these countries.'}`;
}

export function ShippingField({ bind }: { bind: Binding<Rate[]> }): ReactNode {
  const { value: all, onChange } = bind;
  const free = useMemo(allCountries, []).filter((code) => !all.some(({ countries }) => countries.includes(code)));

  function row(rate: Rate, index: number): ReactNode {
    const change = (changes: Partial<Rate>): void => onChange(all.with(index, { ...rate, ...changes }));
    const prompt =
      rate.countries.length > 0 ? 'Add a country…' : all.length > 1 ? 'All other countries' : 'All countries';
    return (
      <fieldset key={index} className="rate" aria-label={`Rate ${index + 1}`}>
        <select
          className="input"
          aria-label="Add a country"
          value=""
          onChange={(event) => change({ countries: [...rate.countries, event.target.value] })}
        >
          <Options of={[['', prompt], ...free.map((code): [string, string] => [code, countryName(code)])]} />
        </select>
        <MoneyInput aria-label="Price" value={rate.price} onChange={(event) => change({ price: event.target.value })} />
        <Button
          label="Remove this rate"
          icon={Trash2}
          isIconOnly
          tone="quiet"
          onClick={() => onChange(all.toSpliced(index, 1))}
        />
        <Chips of={rate.countries} nameOf={countryName} onChange={(countries) => change({ countries })} />
      </fieldset>
    );
  }

  return (
    <Field
      label="Shipping"
      hint={aboutRates(all)}
      bind={bind}
      isUnlabelled
      show={(theirs) => theirs.map((rate) => `${rate.price} for ${placesOf(rate)}`).join('\n')}
    >
      {() => (
        <div className="stack">
          {all.map(row)}
          <div className="row">
            <Button label="Add a rate" icon={Plus} onClick={() => onChange([...all, { countries: [], price: '' }])} />
          </div>
        </div>
      )}
    </Field>
  );
}
