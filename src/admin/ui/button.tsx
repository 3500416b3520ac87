import './button.css';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

interface Look {
  label: string;
  icon?: LucideIcon;
  /** The label is then for screen readers, and for the pointer's tip. */
  isIconOnly?: boolean;
  tone?: 'primary' | 'danger' | 'quiet';
}

export type ButtonProps = Look & Omit<ComponentProps<'button'>, 'children'>;

function dressed({ label, icon: Icon, isIconOnly, tone }: Look): ComponentProps<'span'> & { ref?: undefined } {
  return {
    className: `button ${tone ?? ''} ${isIconOnly ? 'icon-only' : ''}`,
    ...(isIconOnly && { 'aria-label': label, title: label }),
    children: (
      <>
        {Icon && <Icon />}
        {!isIconOnly && label}
      </>
    ),
  };
}

/** A disabled one keeps the keyboard's focus, which a browser's would drop. */
export function Button({ label, icon, isIconOnly, tone, disabled, onClick, ...rest }: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      {...rest}
      {...dressed({ label, icon, isIconOnly, tone })}
      aria-disabled={disabled}
      onClick={disabled ? (event) => event.preventDefault() : onClick}
    />
  );
}

export function ButtonLink({ to, ...look }: Look & { to: string }): ReactNode {
  return <a href={`#${to}`} {...dressed(look)} />;
}
