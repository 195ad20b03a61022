import {useLayoutEffect, useRef} from 'react';
import type {PropRecord} from '../src/props/default-props.ts';
import {shallowEqual} from '../src/props/prop-change.ts';

/**
 * Turns renders into the partial updates that a `setProps` takes: `apply` gets the props that have
 * changed, with `undefined` for those that are gone. So what was set by other means outlasts a render.
 */
export function usePropChanges<Props extends object>(
  props: Props,
  apply: (changes: Partial<Props>) => void
): void {
  const applied = useRef<PropRecord>({});
  useLayoutEffect(() => {
    const [before, after] = [applied.current, props as PropRecord];
    const changes = Object.keys({...before, ...after})
      .filter(name => !shallowEqual(before[name], after[name]))
      .map(name => [name, after[name]]);
    applied.current = after;
    if (changes.length > 0) apply(Object.fromEntries(changes) as Partial<Props>);
  });
}
