import { type ReactNode, useState } from 'react';
import { usePause } from '../../browser/use-settled.ts';
import { type Choices, Options } from '../../ui/filters.tsx';

interface SettingProps {
  label: string;
  value: string;
  onChange(value: string): void;
}

/** Longer than a search waits, since each change sends the whole file again. */
const PAUSE_MS = 700;

export function ChoiceSetting({
  label,
  value,
  onChange,
  choices,
  disabled,
}: SettingProps & { choices: Choices; disabled?: boolean }): ReactNode {
  return (
    <label>
      <bdi>{label}</bdi>
      <select
        className="input"
        aria-label={label}
        value={value}
        disabled={disabled}
        onChange={(event) => onChange(event.target.value)}
      >
        <Options of={choices} />
      </select>
    </label>
  );
}

export function TextSetting({ label, value, onChange, example }: SettingProps & { example?: string }): ReactNode {
  const [typed, setTyped] = useState(value);
  const commit = (): void => void (typed !== value && onChange(typed));
  usePause(typed === value ? undefined : typed, onChange, PAUSE_MS);
  return (
    <label>
      <span>{label}</span>
      <input
        className="input"
        placeholder={example}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
        onBlur={commit}
      />
    </label>
  );
}
