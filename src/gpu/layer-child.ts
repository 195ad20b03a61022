import {Box3, InstancedMesh, type BufferGeometry, type Material} from 'three';
import {onListing} from '../renderer/listing.ts';
import {DrawCall} from './draw-call.ts';
import type {DrawContext} from './drawing.ts';
import {dress, NO_GEOMETRY, NO_MATERIAL, ONE_MATRIX, rest, type Renderable} from './resting.ts';

/** A mesh under a layer that draws some of it: a part, or a pass that comes later in the frame. */
export class LayerChild extends InstancedMesh<BufferGeometry, Material> {
  static {
    onListing(this.prototype, child =>
      dress(child, child.#context.hasWork ? child.#enlist() : null)
    );
  }

  readonly #context: DrawContext;
  readonly #enlist: () => Renderable | null;

  /** `enlist` gives what it is listed with, if it is, and `draw` adds its draws. */
  constructor(
    context: DrawContext,
    enlist: () => Renderable | null,
    draw: (call: DrawCall) => void
  ) {
    super(NO_GEOMETRY, NO_MATERIAL, 0);
    this.#context = context;
    this.#enlist = enlist;
    this.instanceMatrix = ONE_MATRIX;
    rest(this);
    // The layer answers for its place, its bounds and its rays.
    this.matrixAutoUpdate = this.matrixWorldAutoUpdate = false;
    this.matrixWorld = context.layer.matrixWorld;
    this.boundingBox = new Box3();

    this.onBeforeRender = (renderer, scene, camera, geometry, material) =>
      DrawCall.run(renderer, {mesh: this, scene, camera, geometry}, material, draw);
    this.onBeforeShadow = (renderer, _scene, frameCamera, camera, geometry, material) =>
      DrawCall.run(
        renderer,
        {mesh: this, scene: null, camera, geometry, frameCamera},
        material,
        draw
      );
    this.onAfterRender = renderer => {
      context.check(renderer, this.material);
      rest(this);
    };
  }

  /** Takes its place under the layer, and the layer's mask, for the next frame. */
  follow(renderOrder: number): void {
    const {layer} = this.#context;
    if (this.parent !== layer) layer.add(this);
    this.layers.mask = layer.layers.mask;
    this.renderOrder = renderOrder;
  }

  override raycast(): void {}

  retire(): void {
    this.removeFromParent();
    this.dispose();
  }
}
