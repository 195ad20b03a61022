import {useInsertionEffect, useState} from 'react';

/**
 * Calls `dispose` once the component is gone for good, and never while it is only hidden. The first
 * render's function is the one that is called.
 */
export function useDisposal(dispose: () => void): void {
  const [first] = useState(() => dispose);
  // StrictMode, Suspense and Activity end every other kind of effect early. The wait lets the commit
  // finish: disposal aborts requests, whose listeners may set state.
  useInsertionEffect(() => () => queueMicrotask(first), [first]);
}
