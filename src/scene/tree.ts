import type {Object3D} from 'three';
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
      node.dispatchEvent({type: 'change'});
      return;
    }
  }
}

/** Runs changes below `node` that the frame being prepared will show, so they ask for no other. */
export function withinFrame(node: Object3D, change: () => void): void {
  const outer = quietNode;
  quietNode = node;
  try {
    change();
  } finally {
    quietNode = outer;
  }
}

const SHOWN = Symbol('shown');
type Watched = Object3D & {[SHOWN]?: boolean};

/**
 * Makes `visible` tell the map when it changes. Object3D declares it as a plain field, which
 * TypeScript lets no subclass turn into an accessor.
 */
export function watchVisible(prototype: Object3D): void {
  Object.defineProperty(prototype, 'visible', {
    get(this: Watched) {
      return this[SHOWN];
    },
    set(this: Watched, visible: boolean) {
      if (visible === this[SHOWN]) return;
      this[SHOWN] = visible;
      if (isMap(this)) this.dispatchEvent({type: 'change'});
      else requestFrame(this.parent);
    }
  });
}
