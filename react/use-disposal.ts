import {useEffect, useInsertionEffect, useState, version} from 'react';

/**
 * Calls `dispose` once the component is gone for good, and never while it is only hidden. The first
 * render's function is the one that is called.
 */
export function useDisposal(dispose: () => void): void {
  const [effect] = useState(() => disposingEffect(dispose));
  // Activity ends every effect but insertion effects early. Before 19.2 there is no Activity, and an
  // insertion effect never ends if its component goes while Suspense hides it.
  const useLifetime = /^(18|19\.[01])\./.test(version) ? useEffect : useInsertionEffect;
  useLifetime(effect, [effect]);
}

function disposingEffect(dispose: () => void): () => () => void {
  let isMounted = false;
  return () => {
    isMounted = true;
    return () => {
      isMounted = false;
      // StrictMode starts the effect again at once. The wait also lets the commit finish: disposal
      // aborts requests, whose listeners may set state.
      queueMicrotask(() => isMounted || dispose());
    };
  };
}
