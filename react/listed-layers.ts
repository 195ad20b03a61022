import {useLayoutEffect, useRef} from 'react';
import type {Object3D} from 'three';
import {describe} from '../src/describe.ts';
import {LayerGroup, type Rendered} from '../src/index.ts';
import {isComposite, isLayer, STATE} from '../src/scene/any-layer.ts';
import {isSublayer, reconcile, type Sublayer} from '../src/layer/reconcile.ts';
import {useInheritance} from './layer-defaults.ts';

export interface ListedLayersProps {
  /**
   * Layer and group instances, drawn under the children. Lists can nest, and falsy entries are
   * skipped. A new instance hands its props to the live one of its class and id. Default: none.
   */
  layers?: Rendered;
}

/**
 * For each instance that was ever listed, a way to make another as it was then. A memoized instance
 * may be listed again after it was disposed of, or after it has taken another's props.
 */
const copiers = /* @__PURE__ */ new WeakMap<Object3D, () => Sublayer>();

/** Keeps the instances of a `layers` prop in a group, which must exist by the layout effects. */
export function useListedLayers(getGroup: () => LayerGroup, layers: Rendered): void {
  const inheritance = useInheritance();
  const previous = useRef(new Set<unknown>());

  useLayoutEffect(() => {
    const group = getGroup();
    const listed = ([layers] as unknown[]).flat(Infinity);
    const usable = listed.map(entry => {
      if (!entry) return null;
      const node = toSublayer(entry);
      if (previous.current.delete(node) && node.parent === group) return node;
      const copy = copiers.get(node);
      if (copy) return copy();
      remember(node);
      return node;
    });
    reconcile(group, usable, inheritance);
    previous.current = new Set(listed);
  });
}

function toSublayer(entry: NonNullable<unknown>): Sublayer {
  if (isSublayer(entry as Object3D)) return entry as Sublayer;
  const found = Object.hasOwn(entry, '$$typeof') ? 'JSX, which goes in children' : describe(entry);
  throw new TypeError(`layers must hold layer or group instances, not ${found}`);
}

function remember(node: Sublayer): () => Sublayer {
  let copy: () => Sublayer;
  if (isLayer(node) || isComposite(node)) {
    const Class = node.constructor as new (props: object) => Sublayer;
    const {given} = node[STATE];
    copy = () => new Class(given);
  } else {
    const options = {id: node.name, visible: node.visible, opacity: node.opacity, ...node.handlers};
    const contents = node.children.filter(isSublayer).map(remember);
    copy = () => {
      const group = new LayerGroup(options);
      for (const copyChild of contents) group.add(copyChild());
      return group;
    };
  }
  copiers.set(node, copy);
  return copy;
}
