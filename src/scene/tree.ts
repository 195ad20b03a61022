import type {Object3D} from 'three';
import type {LayerError} from './layer-error.ts';
import type {MapRoot} from './map-root.ts';

function isMap(node: Object3D): node is MapRoot {
  return (node as Partial<MapRoot>).isMapRoot === true;
}

/** The map that a node is in, or is. */
export function mapOf(start: Object3D): MapRoot | null {
  for (let node: Object3D | null = start; node; node = node.parent) {
    if (isMap(node)) return node;
  }
  return null;
}

/** A node and all above it, innermost first. */
export function pathFrom(start: Object3D | null): Object3D[] {
  const path: Object3D[] = [];
  for (let node = start; node; node = node.parent) path.push(node);
  return path;
}

/** Whether a node and all above it are switched on. */
export function isShown(start: Object3D | null): boolean {
  for (let node = start; node; node = node.parent) {
    if (!node.visible) return false;
  }
  return true;
}

let quietNode: Object3D | null = null;

/** Asks the map for a new frame, unless `start` or a group above it is switched off. */
export function requestFrame(start: Object3D | null): void {
  for (let node = start; node?.visible && node !== quietNode; node = node.parent) {
    if (isMap(node)) {
      node.changes.send();
      return;
    }
  }
}

/** Runs a change of several steps. A `change` listener, which may render, hears of it only afterwards. */
export function asOneChange(node: Object3D, change: () => void): void {
  const map = mapOf(node);
  if (map) map.changes.during(change);
  else change();
}

/** Runs changes below `node` that the frame being prepared will show, so they ask for no other. */
export function withinFrame<Result>(node: Object3D, change: () => Result): Result {
  const outer = quietNode;
  quietNode = node;
  try {
    return change();
  } finally {
    quietNode = outer;
  }
}

/**
 * What has changed about a node. `'load'` stands for `isLoaded`, `error` and `progress`, and
 * `'problem'` for anything that a layer reports, also what leaves it working.
 */
export type NodeChange = 'visible' | 'opacity' | 'name' | 'children' | 'props' | 'load' | 'problem';

/** Tells the map of a change to a node, wherever it is. Nothing below the node is visited. */
export function announce(node: Object3D, change: NodeChange, error?: LayerError): void {
  mapOf(node)?.dispatchEvent({type: 'nodechange', node, change, error});
}

/**
 * Makes some fields tell the map when they change. Object3D declares them as plain fields, which
 * TypeScript lets no subclass turn into accessors.
 */
export function watchFields(prototype: Object3D): void {
  watch(prototype, 'name', node => announce(node, 'name'));
  watch(prototype, 'castShadow', requestFrame);
  watch(prototype, 'receiveShadow', requestFrame);
  watch(prototype, 'visible', node => {
    const isInPass = 'isLayer' in node && mapOf(node)?.lastRenderer?.getRenderTarget();
    if (isInPass || unsettled.has(node)) noteSwitch(node);
    else announceSwitch(node);
  });
}

function announceSwitch(node: Object3D): void {
  if (isMap(node)) node.changes.send();
  else requestFrame(node.parent);
  announce(node, 'visible');
}

const unsettled = new Set<Object3D>();

/** Passes such as OutlinePass switch meshes off and on again in mid-frame. Only what lasts is told. */
function noteSwitch(node: Object3D): void {
  if (unsettled.has(node)) return;
  const before = !node.visible;
  unsettled.add(node);
  queueMicrotask(() => {
    unsettled.delete(node);
    if (Boolean(node.visible) !== before) announceSwitch(node);
  });
}

const FIELDS = {
  visible: Symbol('visible'),
  name: Symbol('name'),
  castShadow: Symbol('castShadow'),
  receiveShadow: Symbol('receiveShadow')
};
type Watched = Object3D & Record<symbol, unknown>;

function watch(
  prototype: Object3D,
  field: keyof typeof FIELDS,
  onChange: (node: Object3D) => void
): void {
  const key = FIELDS[field];
  Object.defineProperty(prototype, field, {
    get(this: Watched) {
      return this[key];
    },
    set(this: Watched, value: unknown) {
      if (value === this[key]) return;
      this[key] = value;
      onChange(this);
    }
  });
}

/** Speaks for a parent that is an ordinary object, and so tells nobody of its children. */
export function watchParent(node: Object3D): void {
  let parent: Object3D | null = null;
  const onMove = (): void => {
    const changed = node.parent ?? parent;
    parent = node.parent;
    if (!changed || 'isLayerGroup' in changed) return;
    requestFrame(changed);
    announce(changed, 'children');
  };
  node.addEventListener('added', onMove);
  node.addEventListener('removed', onMove);
}
