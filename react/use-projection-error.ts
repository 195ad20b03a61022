import {useLayoutEffect, useState} from 'react';
import type {MapRoot} from '../src/index.ts';

/** Throws an unknown code to the nearest error boundary, where any other bad `projection` goes. */
export function useProjectionError(getMap: () => MapRoot): void {
  const [failure, setFailure] = useState<{cause: unknown} | null>(null);
  useLayoutEffect(() => {
    getMap()
      .whenReady()
      .catch((cause: unknown) => setFailure({cause}));
    // A component keeps one map for life.
  }, []);
  if (failure) throw failure.cause;
}
