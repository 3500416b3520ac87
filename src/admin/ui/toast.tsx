import './toast.css';
import { Undo2, X } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { Button } from './button.tsx';

interface Toast {
  text: string;
  isFailure?: boolean;
  onUndo?: () => void;
}

const BRIEF_MS = 5000;
const LONG_MS = 30_000;

let show: ((toast: Toast) => void) | undefined;

/** It takes the place of the last one. */
export const showToast = (toast: Toast): void => show?.(toast);

export function Toasts(): ReactNode {
  const [toast, setToast] = useState<Toast>();
  useEffect(() => {
    show = setToast;
    if (!toast) return;
    const timer = setTimeout(() => setToast(undefined), toast.onUndo || toast.isFailure ? LONG_MS : BRIEF_MS);
    return () => clearTimeout(timer);
  }, [toast]);

  function undo(): void {
    setToast(undefined);
    toast?.onUndo?.();
  }

  return (
    <div className="toasts screen-only" role="status" aria-live="polite">
      {toast && (
        <div className={toast.isFailure ? 'toast failure' : 'toast'}>
          <p>{toast.text}</p>
          {toast.onUndo && <Button label="Undo" icon={Undo2} onClick={undo} />}
          <Button label="Dismiss" icon={X} isIconOnly tone="quiet" onClick={() => setToast(undefined)} />
        </div>
      )}
    </div>
  );
}
