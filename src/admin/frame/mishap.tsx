import { Component, type ReactNode } from 'react';
import { Button } from '../ui/button.tsx';
import { Notice } from '../ui/signals.tsx';

/** Stands in for a screen that could not be fetched, as after an upgrade, or that has failed. */
export class Mishap extends Component<{ children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override render(): ReactNode {
    if (!this.state.hasFailed) return this.props.children;
    return (
      <Notice tone="bad" action={<Button label="Reload" onClick={() => location.reload()} />}>
        This page could not be shown. The connection may be down, or the shop may have been updated.
      </Notice>
    );
  }
}
