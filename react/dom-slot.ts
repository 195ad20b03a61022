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
import type {Widget} from '../src/index.ts';
import {requestFrame} from '../src/scene/tree.ts';
import {MARKER, type Outline} from './outline.ts';
import type {SlotProps} from './stage.ts';

/** Where the nodes below a place in the JSX go. */
export interface Place {
  /** For layout effects: a MapCanvas has no map while it first renders. */
  getParent: () => Object3D;
  nodes: Outline<Object3D>;
  widgets: Outline<Widget>;
}

// A slot is only ever rendered by the stage of a MapCanvas, which gives it a place.
export const PlaceContext = /* @__PURE__ */ createContext(null as unknown as Place);

export function DomSlot({node, children}: SlotProps): ReactNode {
  const {getParent, nodes, widgets} = useContext(PlaceContext);
  const inside = useMemo(() => ({getParent: () => node, nodes, widgets}), [node, nodes, widgets]);

  useLayoutEffect(() => {
    getParent().add(node);
    return () => void node.removeFromParent();
  }, [node, getParent]);
  return createElement(PlaceContext.Provider, {value: inside}, useMarker(nodes, node), children);
}

export function DomWidgetSlot({widget}: {widget: Widget}): ReactNode {
  return useMarker(useContext(PlaceContext).widgets, widget);
}

/** The element that stands for an item in an outline. */
function useMarker<Item>(outline: Outline<Item>, item: Item): ReactNode {
  const ref = useRef<Element>(null);
  useLayoutEffect(() => outline.add(ref.current as Element, item), [outline, item]);
  // The effects of the components above find the order settled.
  useEffect(() => outline.flush());
  return createElement(MARKER, {ref});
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
