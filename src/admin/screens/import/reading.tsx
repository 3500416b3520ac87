import type { ReactNode } from 'react';
import { useShop } from '../../api/shop.ts';
import { Card } from '../../ui/card.tsx';
import type { ChoosingProps } from './columns.tsx';
import { ChoiceSetting, TextSetting } from './setting.tsx';
import { OPTION_LABELS } from './wording.ts';

type Option = keyof typeof OPTION_LABELS;

const MENUS: { [Name in Option]?: Record<string, string> } = {
  decimal: { POINT: 'A point: 1,234.50', COMMA: 'A comma: 1.234,50' },
  dateOrder: { DMY: 'Day first', MDY: 'Month first' },
  escapes: { NONE: 'Are text', BACKSLASH: 'Are from a database' },
  nulls: { EMPTY: 'Is an empty cell', TEXT: 'Is text' },
};

/** It opens by itself when a mistake points to it. */
export function Reading({ choices, onChange, isNeeded }: ChoosingProps & { isNeeded: boolean }): ReactNode {
  const examples: { [Name in Option]?: string } = {
    sheet: 'Its name',
    columns: 'title,artist,price',
    encoding: 'windows-1252',
    timeZone: useShop().timeZone,
  };
  const { reading } = choices;
  return (
    <Card>
      <details open={isNeeded || Object.values(reading).some(Boolean)}>
        <summary>How the file is read</summary>
        <p className="faint small">Most files need none of these.</p>
        <div className="mapping small">
          {(Object.keys(OPTION_LABELS) as Option[]).map((name) => {
            const setting = {
              label: OPTION_LABELS[name],
              value: reading[name] ?? '',
              onChange: (value: string) =>
                onChange({ ...choices, reading: { ...reading, [name]: value || undefined } }),
            };
            const menu = MENUS[name];
            return menu ? (
              <ChoiceSetting key={name} {...setting} choices={[['', 'Work it out'], ...Object.entries(menu)]} />
            ) : (
              <TextSetting key={name} {...setting} example={examples[name]} />
            );
          })}
        </div>
      </details>
    </Card>
  );
}
