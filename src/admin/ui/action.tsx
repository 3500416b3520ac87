import { type ReactNode, useState } from 'react';
import { failureOfWrite } from '../api/failures.ts';
import { refreshAll } from '../api/use-data.ts';
import { Button, type ButtonProps } from './button.tsx';
import { showToast } from './toast.tsx';

/** Does a write that has no form, says if it fails, and shows what it has changed. */
export async function act(work: () => Promise<unknown>): Promise<void> {
  await work().catch((error) => showToast({ text: failureOfWrite(error), isFailure: true }));
  await refreshAll();
}

export function tell(text: string, undo?: () => Promise<unknown>): void {
  const undoNow = (): Promise<void> => act(async () => undo?.().then(() => tell('Undone.')));
  showToast({ text, onUndo: undo && undoNow });
}

/** It cannot be pressed again until its work is done. */
export function ActionButton({ action, ...button }: ButtonProps & { action(): Promise<unknown> }): ReactNode {
  const [isBusy, setBusy] = useState(false);
  async function run(): Promise<void> {
    setBusy(true);
    await act(action);
    setBusy(false);
  }
  return <Button {...button} disabled={isBusy || button.disabled} onClick={run} />;
}
