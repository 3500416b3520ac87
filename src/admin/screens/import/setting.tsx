import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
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
  const commitLater = useEffectEvent(commit);
  useEffect(() => {
    const timer = typed === value ? undefined : setTimeout(commitLater, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed, value]);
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
