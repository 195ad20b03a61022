import type {Camera, InstancedMesh, Material, WebGLRenderer} from 'three';
import {backendOf, type RenderItem} from '../renderer/backend.ts';
import {drawingView, shadowView} from '../view/drawing-view.ts';
import type {View} from '../view/lens.ts';

interface Item extends RenderItem {
  mesh: InstancedMesh;
  /** For a shadow map: the camera of the frame that it is drawn for. */
  frameCamera?: Camera;
}

/**
 * The one draw that three is about to make of a mesh. A layer may need several, for its passes and for
 * copies of the world: all but the last are made at once, and the last is left to three.
 */
export class DrawCall {
  readonly renderer: WebGLRenderer;
  readonly item: Item;
  /** What three will draw with: the mesh's material, or one that overrides it. */
  readonly material: Material;
  #pending: Material | null = null;

  static run(
    renderer: WebGLRenderer,
    item: Item,
    material: Material,
    draw: (call: DrawCall) => void
  ): void {
    const call = new DrawCall(renderer, item, material);
    item.mesh.count = 0;
    draw(call);
    if (call.#pending !== material) call.#flush();
  }

  private constructor(renderer: WebGLRenderer, item: Item, material: Material) {
    this.renderer = renderer;
    this.item = item;
    this.material = material;
  }

  get view(): View {
    const {camera, frameCamera} = this.item;
    return frameCamera
      ? shadowView(this.renderer, camera, frameCamera)
      : drawingView(this.renderer, camera);
  }

  /** Adds a draw. `bind` sets its state and uniforms, and returns the number of instances. */
  add(material: Material, bind: () => number): void {
    this.#flush();
    this.item.mesh.count = bind();
    this.#pending = material;
    backendOf(this.renderer).renewUniforms(material);
  }

  #flush(): void {
    const {mesh} = this.item;
    if (this.#pending && mesh.count > 0) backendOf(this.renderer).draw(this.item, this.#pending);
    mesh.count = 0;
  }
}
