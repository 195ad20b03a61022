import {
  createContext,
  createElement,
  useContext,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  type ReactNode
} from 'react';
import type {Object3D} from 'three';
import {requestFrame} from '../src/scene/tree.ts';
import {MARKER, type Outline} from './outline.ts';
import type {SlotProps} from './stage.ts';

/** Where the nodes below a place in the JSX go. */
export interface Place {
  /** For layout effects: a MapCanvas has no map while it first renders. */
  getParent: () => Object3D;
  outline: Outline<Object3D>;
}

// A slot is only ever rendered by the stage of a MapCanvas, which gives it a place.
export const PlaceContext = /* @__PURE__ */ createContext(null as unknown as Place);

/** The slot of react-dom. */
export function DomSlot({node, children}: SlotProps): ReactNode {
  const {getParent, outline} = useContext(PlaceContext);
  const inside = useMemo(() => ({getParent: () => node, outline}), [node, outline]);
  const marker = useRef<Element>(null);

  useLayoutEffect(() => {
    getParent().add(node);
    const leave = marker.current && outline.add(marker.current, node);
    return () => {
      leave?.();
      node.removeFromParent();
    };
  }, [node, getParent, outline]);
  // The effects of the components above find the order settled.
  useEffect(() => outline.flush());

  return createElement(
    PlaceContext,
    {value: inside},
    createElement(MARKER, {ref: marker}),
    children
  );
}

/** Puts siblings in the given order. Their parent's other children keep their places. */
export function arrange(nodes: Object3D[]): void {
  const queues = new Map<Object3D | null, Object3D[]>();
  for (const node of nodes) {
    const queue = queues.get(node.parent);
    if (queue) queue.push(node);
    else queues.set(node.parent, [node]);
  }
  const ours = new Set(nodes);
  for (const [parent, queue] of queues) {
    if (!parent) continue;
    let next = 0;
    const children = parent.children.map(child => (ours.has(child) ? queue[next++] : child));
    if (children.every((child, at) => child === parent.children[at])) continue;
    parent.children = children;
    requestFrame(parent);
  }
}
