import {forwardRef, version, type ReactNode} from 'react';

/**
 * Lets a component read `ref` among its props, as React 19 has it, in React 18 too. The type stays
 * that of the function, which may be generic where `forwardRef`'s is not.
 */
export function withRef<Component extends (props: never) => ReactNode>(
  component: Component,
  displayName = component.name
): Component {
  const usable = version.startsWith('18.')
    ? forwardRef((props, ref) => component({...props, ref} as never))
    : component;
  return Object.assign(usable, {displayName}) as Component;
}
