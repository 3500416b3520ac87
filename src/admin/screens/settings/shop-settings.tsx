import type { ResultOf } from 'gql.tada';
import { type ReactNode, useMemo } from 'react';
import { graphql, REFUSAL } from '../../api/graphql.ts';
import { write } from '../../api/requests.ts';
import { ShopContext, useShop } from '../../api/shop.ts';
import { useData } from '../../api/use-data.ts';
import { Form } from '../../forms/form.tsx';
import { SelectField, TextArea, TextField } from '../../forms/inputs.tsx';
import { text, trimmed } from '../../forms/parsers.ts';
import { SaveBar } from '../../forms/save-bar.tsx';
import { draftKey } from '../../forms/use-edits.ts';
import { useForm } from '../../forms/use-form.ts';
import { tell } from '../../ui/action.tsx';
import { Card } from '../../ui/card.tsx';
import type { Choices } from '../../ui/filters.tsx';
import { Loaded } from '../../ui/states.tsx';
import { rates, ShippingField } from './shipping.tsx';

const SHOP = graphql('query ShopSettings { shop { name currency paymentInstructions shipping { countries price } } }');
const UPDATE = graphql(
  'mutation UpdateShop($input: ShopInput!) { result: shopUpdate(input: $input) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

function currencies(present: string): Choices {
  const names = new Intl.DisplayNames('en', { type: 'currency' });
  const named = [...new Set([present, ...Intl.supportedValuesOf('currency')])].map((code): [string, string] => [
    code,
    `${names.of(code)} (${code})`,
  ]);
  // A former currency has its years in its name.
  return named
    .filter(([code, name]) => code === present || !/\d{4}/.test(name))
    .sort(([, a], [, b]) => a.localeCompare(b));
}

function ShopForm({ shop: { name, currency, paymentInstructions, shipping } }: ResultOf<typeof SHOP>): ReactNode {
  const shop = useShop();
  const { viewer, timeZone } = shop;
  const form = useForm({
    draft: draftKey(viewer.id, 'shop'),
    saved: {
      name,
      currency,
      paymentInstructions,
      shipping: shipping.map(({ countries, price }) => ({ countries: countries ?? [], price })),
    },
    parsers: { name: trimmed, currency: text, paymentInstructions: text, shipping: rates },
    send: (_, input) => write(UPDATE, { input }).then(() => tell('Saved the settings.')),
  });

  return (
    <Form form={form}>
      <Card title="The shop">
        <div className="columns pairs">
          <TextField label="Name" hint="It heads your blog, and signs your mail." bind={form.field('name')} />
          <SelectField
            label="Currency"
            hint="Changing it converts no price, and Today then counts only orders in the new one."
            bind={form.field('currency')}
            choices={useMemo(() => currencies(currency), [currency])}
          />
        </div>
        <TextArea
          label="How to pay"
          hint="Such as your bank account. Customers who do not pay by card see it."
          bind={form.field('paymentInstructions')}
        />
        <p className="faint small">
          The shop's time zone is {timeZone.replaceAll('_', ' ')}. Whoever runs the server can change it, with{' '}
          <code>GIMLET_TIME_ZONE</code>.
        </p>
      </Card>
      <Card title="Shipping">
        <ShopContext value={{ ...shop, currency: form.values.currency }}>
          <ShippingField bind={form.field('shipping')} />
        </ShopContext>
      </Card>
      <SaveBar form={form} />
    </Form>
  );
}

export function ShopSettings(): ReactNode {
  return <Loaded from={useData(SHOP, {})}>{({ shop }) => <ShopForm shop={shop} />}</Loaded>;
}
