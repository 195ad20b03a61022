import type {Object3D} from 'three';
import {describe} from '../describe.ts';
import {labelOf} from '../scene/layer-error.ts';
import {LayerGroup, replaceHandlers} from '../scene/layer-group.ts';
import {isComposite, isLayer, STATE, type AnyLayer} from '../scene/any-layer.ts';
import type {Inheritance} from './layer-state.ts';

/** A sublayer, or a folder of them. */
export type Sublayer = AnyLayer | LayerGroup;

/** What `renderLayers` may return. Lists can nest, and falsy entries keep their place. */
export type Rendered = Sublayer | null | undefined | false | readonly Rendered[];

const DEFAULT_MASK = 1;

/** The key that each live sublayer was matched by. */
const keys = new WeakMap<Object3D, string>();
/** What the last render said of each folder, so that a user's own switching outlasts the next. */
const folders = new WeakMap<Object3D, {visible: boolean; opacity: number}>();

/**
 * Makes a group's sublayers those that were rendered. Each is matched to a live one of its class by
 * id or, with none, by position; the live one takes its props and keeps all that it has built.
 */
export function reconcile(parent: Object3D, rendered: Rendered, inheritance: Inheritance): void {
  const live = new Map<string, Sublayer>();
  const foreign: Object3D[] = [];
  for (const child of parent.children) {
    const key = keys.get(child);
    if (key === undefined) foreign.push(child);
    else live.set(key, child as Sublayer);
  }

  const wanted = ([rendered] as unknown[]).flat(Infinity) as (
    Sublayer | null | undefined | false
  )[];
  const stray: unknown = wanted.find(node => node && !isSublayer(node));
  if (stray) {
    const found = (stray as Partial<Object3D>).isObject3D
      ? `a ${(stray as Object3D).type}`
      : describe(stray);
    throw new TypeError(`a sublayer must be a layer or a LayerGroup, not ${found}`);
  }
  const reused = new Set(wanted.filter(node => node && node.parent === parent));
  const uses = new Map<string, number>();
  const children: Sublayer[] = [];
  wanted.forEach((node, position) => {
    if (!node) return;
    const id = idOf(node);
    const repeats = uses.get(id) ?? 0;
    uses.set(id, repeats + 1);
    const key = id === '' ? `at ${position}` : `id ${repeats} ${id}`;
    const match = reused.has(node) ? node : live.get(key);
    const isMatch =
      match === node || (match?.constructor === node.constructor && !reused.has(match));
    const child = isMatch && match ? match : node;
    if (isAnyLayer(child) && child[STATE].isDisposed) {
      throw new TypeError(`${labelOf(child)} has been disposed of; make new sublayers every time`);
    }
    if (child.parent !== parent) adopt(parent, child);
    update(child, node, inheritance);
    if (child !== node) node.dispose();
    keys.set(child, key);
    children.push(child);
  });

  const kept = new Set(children);
  for (const child of live.values()) if (!kept.has(child)) child.dispose();
  parent.children = [...children, ...foreign.filter(child => !kept.has(child as Sublayer))];
}

/** A sublayer comes too late for a host that has set masks, or updated static matrices, by a walk. */
function adopt(parent: Object3D, child: Sublayer): void {
  parent.add(child);
  child.traverse(({layers}) => {
    if (layers.mask === DEFAULT_MASK) layers.mask = parent.layers.mask;
  });
  child.updateWorldMatrix(false, true);
}

function isAnyLayer(node: Object3D): node is AnyLayer {
  return isLayer(node) || isComposite(node);
}

function idOf(node: Sublayer): string {
  return isAnyLayer(node) ? ((node[STATE].given.id as string | undefined) ?? '') : node.name;
}

function update(child: Sublayer, node: Sublayer, inheritance: Inheritance): void {
  if (isAnyLayer(child) && isAnyLayer(node)) {
    child[STATE].replace(node[STATE].given, inheritance);
  } else if (child instanceof LayerGroup && node instanceof LayerGroup) {
    const {visible, opacity} = node;
    const before = folders.get(child);
    if (before?.visible !== visible) child.visible = visible;
    if (before?.opacity !== opacity && child !== node) child.opacity = opacity;
    folders.set(child, {visible, opacity});
    if (child !== node) replaceHandlers(child, node.handlers);
    child.rowGroup = node.rowGroup;
    if (child.rowGroup) child.rowGroup.node = child;
    const contents = node.children.filter(isSublayer);
    reconcile(child, contents, inheritance);
  }
}

export function isSublayer(node: Object3D): node is Sublayer {
  return isLayer(node) || node instanceof LayerGroup;
}
