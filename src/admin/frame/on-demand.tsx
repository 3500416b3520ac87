import { type ComponentType, type ReactNode, useEffect, useState } from 'react';
import { Waiting } from '../ui/states.tsx';

/** React's own `lazy` shows its fallback for 300 ms at least, however soon the script has come. */
export function onDemand(load: () => Promise<{ default: ComponentType }>): ComponentType {
  let fetched: { default: ComponentType } | undefined;

  return function OnDemand(): ReactNode {
    const [script, setScript] = useState(fetched);
    const [failure, setFailure] = useState<Error>();
    useEffect(() => {
      load().then((loaded) => {
        fetched = loaded;
        setScript(loaded);
      }, setFailure);
    }, []);
    if (failure) throw failure;
    return script ? <script.default /> : <Waiting />;
  };
}
