import '../ui/controls.css';
import './field.css';
import { type ReactNode, useId } from 'react';
import { sentence } from '../formats/words.ts';
import { Button } from '../ui/button.tsx';
import { Notice } from '../ui/signals.tsx';
import type { Binding } from './use-form.ts';

export interface FieldProps<Value> {
  label: string;
  hint?: string;
  bind: Binding<Value>;
}

export interface ControlProps {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string;
}

interface FrameProps<Value> extends FieldProps<Value> {
  /** For a group, or wherever else the label is shown already. */
  isUnlabelled?: boolean;
  /** How someone else's value is shown. */
  show?(value: Value): ReactNode;
  children(control: ControlProps): ReactNode;
}

/** A control with its label, its hint, its fault, and any clash with someone else's edit. */
export function Field<Value>({
  label,
  hint,
  bind,
  isUnlabelled,
  show = String,
  children,
}: FrameProps<Value>): ReactNode {
  const { fault, clash } = bind;
  const id = useId();
  return (
    <div className="field">
      {!isUnlabelled && <label htmlFor={id}>{label}</label>}
      {children({ id, 'aria-invalid': !!fault, 'aria-describedby': `${id}-about` })}
      {(fault || hint) && (
        <p id={`${id}-about`} className={fault ? 'fault' : 'faint small'}>
          {fault ? sentence(/^\p{Ll}/u.test(fault) ? `${label} ${fault}` : fault) : hint}
        </p>
      )}
      {clash && (
        <Notice tone="warn">
          While you were editing, someone else changed this to:
          <div className="theirs" dir="auto">
            {show(clash.theirs) || '(nothing)'}
          </div>
          <div className="row">
            <Button label="Keep mine" onClick={clash.keepMine} />
            <Button label="Use theirs" onClick={clash.takeTheirs} />
          </div>
        </Notice>
      )}
    </div>
  );
}
