import type {BufferGeometry, Camera, InstancedMesh, Material, WebGLRenderer} from 'three';
import type {LayerModel} from '../layer/layer-model.ts';
import type {Layer} from '../layer/layer.ts';
import type {MapRoot} from '../scene/map-root.ts';
import {requestFrame} from '../scene/tree.ts';
import {drawingView} from '../viewport/drawing-view.ts';
import {Lens, type View} from '../viewport/lens.ts';
import type {Viewport} from '../viewport/viewport.ts';
import {Bindings} from './bindings.ts';
import {compileErrorOf} from './compile-error.ts';
import {Culler} from './culler.ts';
import type {Drawing, Easel} from './drawing.ts';
import {ElementDrawing} from './element-drawing.ts';
import type {Stretch} from './index-list.ts';
import {programSource, type ProgramSpec} from './program-source.ts';

/** One layer's part in an id pass. Its elements get the ids from `stretch.start + 1` on. */
export interface IdDraw {
  map: MapRoot;
  view: View;
  stretch: Stretch;
  /** See `minHalfWidth` in the shaders. */
  minHalfWidth: number;
}

/** The GPU side of a layer. It follows the model, with the kind of drawing that its shader asks for. */
export class Painter implements Easel {
  readonly layer: Layer;
  readonly model: LayerModel;
  readonly culler: Culler;
  readonly bindings = new Bindings();
  map: MapRoot | null = null;
  #drawing: Drawing | null = null;
  #spec: ProgramSpec | null = null;
  #opacity = 0;

  constructor(layer: Layer, model: LayerModel) {
    this.layer = layer;
    this.model = model;
    this.culler = new Culler(model);
  }

  get hasWork(): boolean {
    return this.#opacity > 0 && this.model.count > 0;
  }

  /** Whether three should draw the layer itself. */
  get drawsLayer(): boolean {
    return this.hasWork && Boolean(this.#drawing?.dress);
  }

  /** Dresses the layer for the next frame. */
  prepare({map, renderer}: Viewport, opacity: number): void {
    this.map = map;
    this.#opacity = opacity;
    this.#catchUp(renderer)?.prepare?.();
  }

  /** Draws nothing until the next `prepare`. */
  skip(): void {
    this.#opacity = 0;
  }

  begin(renderer: WebGLRenderer, camera: Camera): Lens | null {
    if (!this.map || !this.#catchUp(renderer)) return null;
    const {bindings} = this;
    bindings.set('strataOpacity', this.#opacity);
    bindings.set('strataHighlighted', this.model.emphasis.highlightedIndex);
    bindings.set('minHalfWidth', 0);
    return Lens.of(drawingView(renderer, camera), this.layer.matrixWorld, this.map);
  }

  /** Binds all that the layer's draw needs, for any camera. Returns the number of instances. */
  draw(renderer: WebGLRenderer, camera: Camera): number {
    const {geometry, material} = this.layer;
    const lens = this.begin(renderer, camera);
    // A query since `prepare` may have changed the model. Only another dress is too late now.
    if (!lens || geometry !== this.layer.geometry || material !== this.layer.material) return 0;
    const count = this.#drawing?.draw?.(renderer, camera, lens) ?? 0;
    // A host that has turned `frustumCulled` off comes here with nothing to show, too.
    return this.hasWork ? count : 0;
  }

  /** Fails the layer if the material that has just been drawn does not compile. */
  check(renderer: WebGLRenderer, material: Material): void {
    const error = this.model.spec && compileErrorOf(renderer, material);
    if (!error) return;
    this.model.fail(error);
    requestFrame(this.layer);
  }

  watch(mesh: InstancedMesh<BufferGeometry, Material>): void {
    mesh.onAfterRender = renderer => this.check(renderer, mesh.material);
  }

  /** Meshes that draw the ids of some elements: none if the layer can't be drawn. */
  idMeshes(renderer: WebGLRenderer, {map, view, stretch, minHalfWidth}: IdDraw): InstancedMesh[] {
    const {matrixWorld} = this.layer;
    const meshes =
      this.#catchUp(renderer)?.idMeshes(Lens.of(view, matrixWorld, map), stretch) ?? [];
    this.bindings.set('minHalfWidth', minHalfWidth);
    for (const mesh of meshes) mesh.matrixWorld.copy(matrixWorld);
    return meshes;
  }

  dispose(): void {
    this.culler.dispose();
    this.#drawing?.dispose();
  }

  /** Follows the model's program and uniforms. Returns null if there is nothing to draw with. */
  #catchUp(renderer: WebGLRenderer): Drawing | null {
    const {model} = this;
    if (model.spec && model.spec !== this.#spec) {
      try {
        this.#adopt(model.spec, renderer);
      } catch (thrown) {
        model.fail(thrown);
      }
    }
    return model.spec && this.#drawing;
  }

  #adopt(spec: ProgramSpec, renderer: WebGLRenderer): void {
    const source = programSource(spec);
    this.bindings.adopt(renderer, source, spec.uniforms);
    const Kind = spec.shader.mode?.Drawing ?? ElementDrawing;
    let drawing = this.#drawing;
    if (!(drawing instanceof Kind)) {
      drawing?.dispose();
      drawing = this.#drawing = new Kind(this);
    }
    drawing.adopt(spec, source);
    Object.assign(this.layer, drawing.dress);
    this.#spec = spec;
  }
}
