import {Raycaster, Vector2, type Matrix4, type Mesh, type Object3D, type Sprite} from 'three';
import {messageOf} from '../describe.ts';
import {isLayer} from '../scene/any-layer.ts';
import {isShown} from '../scene/tree.ts';
import type {Rect, View} from '../view/lens.ts';
import type {Clipping} from './clipping.ts';
import {nearnessOf} from './depth-order.ts';
import type {Figure} from '../view/figures/figure.ts';
import {viewPoint} from '../view/view-point.ts';
import type {LayerOccluders} from './layer-occluders.ts';
import type {QueriedLayer} from './queried-layers.ts';

/** A figure is looked for at every pixel, but at no more than this many across and down. */
const MAX_SAMPLES = 16;
/** What is nearer by less than this share of the depth is level with it, as a floor is. */
const LEVEL = 1e-6;

/** The host's fault, for which no layer must be blamed. */
export class OccluderError extends Error {}

/** The host's objects, and the layers, that block hits, as one view sees them. */
export class Occlusion {
  readonly #view: View;
  readonly #layers: LayerOccluders;
  readonly #clipping: Clipping | null;
  readonly #toWorld: Matrix4;
  readonly #raycaster = new Raycaster();
  readonly #bodies: Object3D[] = [];

  constructor(
    view: View,
    occluders: readonly Object3D[],
    layers: LayerOccluders,
    clipping: Clipping | null
  ) {
    this.#layers = layers;
    this.#view = view;
    this.#clipping = clipping;
    this.#toWorld = view.camera.matrixWorldInverse.clone().invert();
    this.#raycaster.camera = view.camera;
    this.#raycaster.layers = view.camera.layers;
    for (const occluder of occluders.filter(isShown)) {
      occluder.updateWorldMatrix(true, false);
      this.#collect(occluder);
    }
  }

  /** Whether an occluder stands before a figure, at a pixel. */
  hides(queried: QueriedLayer, figure: Figure, {x, y}: Vector2): boolean {
    const {lens, model} = queried;
    const nearness = nearnessOf(queried, figure, x, y);
    if (this.#layers.covers(queried, nearness, x, y)) return true;
    if (!model.depth.isTested || this.#bodies.length === 0) return false;
    const depth = lens.toDepth(nearness);
    const [start, end] = [lens.near, depth - LEVEL * Math.abs(depth)];
    if (!(end > start)) return false;
    const raycaster = this.#raycaster;
    const {origin, direction} = raycaster.ray;
    origin.copy(viewPoint(this.#view, x, y, start)).applyMatrix4(this.#toWorld);
    direction.copy(viewPoint(this.#view, x, y, end)).applyMatrix4(this.#toWorld);
    raycaster.far = direction.sub(origin).length();
    direction.normalize();
    try {
      return raycaster.intersectObjects(this.#bodies, false).some(({distance}) => {
        const nearness = lens.toNearness(start + ((end - start) * distance) / raycaster.far);
        return this.#clipping?.keeps(x, y, nearness) ?? true;
      });
    } catch (cause) {
      throw new OccluderError(`An occluder's raycast threw: ${messageOf(cause)}`, {cause});
    }
  }

  #collect(node: Object3D): void {
    if (!node.visible || isLayer(node)) return;
    node.updateWorldMatrix(false, false, true);
    const {isMesh, isSprite, material} = node as Partial<Mesh & Pick<Sprite, 'isSprite'>>;
    const isBody = isMesh ?? isSprite;
    if (isBody && [material].flat().some(look => look?.visible)) this.#bodies.push(node);
    for (const child of node.children) this.#collect(child);
  }
}

/** Points of a figure, spread over the part of it that is in a rectangle, or near that. */
export function* samplesOf(figure: Figure, {x, y, width, height}: Rect): Generator<Vector2> {
  const across = spread(Math.max(figure.left, x), Math.min(figure.right, x + width));
  for (const down of spread(Math.max(figure.top, y), Math.min(figure.bottom, y + height))) {
    for (const along of across) {
      const point = new Vector2();
      if (figure.nearest(along, down, point) < Infinity) yield point;
    }
  }
}

function spread(from: number, to: number): number[] {
  const length = Math.max(1, Math.min(MAX_SAMPLES, Math.ceil(to - from)));
  return Array.from({length}, (_, at) => from + ((at + 0.5) / length) * (to - from));
}
