import type { ReactNode } from 'react';
import { Card } from '../../ui/card.tsx';
import type { Choices as Menu } from '../../ui/filters.tsx';
import { type Choices, withColumn } from './choices.ts';
import type { Report } from './operations.ts';
import { ChoiceSetting, TextSetting } from './setting.tsx';
import { fieldLabel } from './wording.ts';

export interface ChoosingProps {
  choices: Choices;
  onChange(choices: Choices): void;
}

/** Beside the required ones. Without a stock nothing can be bought, and most files have none. */
const WORTH_FILLING = ['stock', 'salePrice', 'initialStock'];

export function Columns({
  report: { columns, fields },
  choices,
  onChange,
}: ChoosingProps & { report: Report }): ReactNode {
  const names = new Set([...fields.map(({ name }) => name), ...columns.flatMap((column) => column.fields)]);
  const menu: Menu = [['', 'Leave it out'], ...[...names].map((name): [string, string] => [name, fieldLabel(name)])];
  const fillable = fields.filter(
    ({ name, required }) => name !== 'title' && (required || WORTH_FILLING.includes(name)),
  );

  return (
    <Card title="Columns">
      <p className="faint small">What each column of the file holds.</p>
      <div className="mapping">
        {columns.map(({ name, fields: [found = ''] }) => (
          <ChoiceSetting
            key={name}
            label={name}
            value={choices.map.find(([column]) => column === name)?.[1] ?? found}
            choices={menu}
            disabled={/^\(column \d+, unnamed\)$/.test(name)}
            onChange={(field) => onChange(withColumn(choices, name, field))}
          />
        ))}
      </div>
      {fillable.length > 0 && <p className="faint small">One value for all rows that have none.</p>}
      <div className="mapping">
        {fillable.map(({ name }) => (
          <TextSetting
            key={name}
            label={`${fieldLabel(name)} for all`}
            value={choices.defaults[name] ?? ''}
            onChange={(value) => onChange({ ...choices, defaults: { ...choices.defaults, [name]: value } })}
          />
        ))}
      </div>
    </Card>
  );
}
