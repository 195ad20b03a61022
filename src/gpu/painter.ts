import type {BufferGeometry, Camera, InstancedMesh, Material, WebGLRenderer} from 'three';
import type {LayerModel} from '../model/layer-model.ts';
import type {Layer} from '../layer/layer.ts';
import type {ProgramSpec} from '../model/program-spec.ts';
import type {ViewRecord} from '../model/view-record.ts';
import {backendOf} from '../renderer/backend.ts';
import {isCulled} from '../renderer/listing.ts';
import type {MapRoot} from '../scene/map-root.ts';
import {requestFrame} from '../scene/tree.ts';
import {drawingView} from '../view/drawing-view.ts';
import {Lens, type View} from '../view/lens.ts';
import {Bindings} from './bindings.ts';
import type {DrawContext, Drawing, DrawModeWithDrawing, Renderable} from './drawing.ts';
import {ElementDrawing} from './element-drawing.ts';
import type {ElementRange} from '../model/index-list.ts';
import type {PoolSlot} from './pool.ts';
import {programSource} from './program-source.ts';
import {isAlike, sharingOf, type Sharing} from './share-draws.ts';

/** One layer's part in an id pass. Its elements get the ids from `range.start + 1` on. */
export interface IdDraw {
  map: MapRoot;
  view: View;
  range: ElementRange;
  /** See `minHalfWidth` in the shaders. */
  minHalfWidth: number;
}

/** The GPU side of a layer. It follows the model, with the kind of drawing that its shader asks for. */
export class Painter implements DrawContext {
  readonly layer: Layer;
  readonly model: LayerModel;
  map: MapRoot | null = null;
  /** With that of the groups above, at the last `prepare`. */
  opacity = 0;
  /** Set if the layer is small enough to share a draw. */
  sharing: Sharing | null = null;
  /** Where in a pool it is drawn from, if it is. */
  slot: PoolSlot | null = null;
  /** Whether it may share a draw, and has not been placed since it changed. */
  isUnplaced = false;
  #bindings: Bindings | null = null;
  #drawing: Drawing | null = null;
  /** What the drawing follows, and what `sharing` was found for. */
  #spec: ProgramSpec | null = null;
  #sharedSpec: ProgramSpec | null = null;

  constructor(layer: Layer, model: LayerModel) {
    this.layer = layer;
    this.model = model;
  }

  /** A layer in a pool needs none. */
  get bindings(): Bindings {
    return (this.#bindings ??= new Bindings());
  }

  get hasWork(): boolean {
    return this.opacity > 0 && this.model.count > 0;
  }

  /** Gets the layer ready for the next frame. If it `isUnplaced`, `place` must follow. */
  prepare(map: MapRoot, renderer: WebGLRenderer, opacity: number): void {
    this.map = map;
    this.opacity = opacity;
    this.#reviewSharing();
    const isOnItsOwn = this.slot ? this.model.emphasis.isShown : !this.isUnplaced;
    if (isOnItsOwn) this.#catchUp(renderer)?.prepare?.();
  }

  /** Has the layer drawn from a pool or, with null, on its own. */
  place(slot: PoolSlot | null, renderer: WebGLRenderer): void {
    this.slot?.leave();
    this.slot = slot;
    this.isUnplaced = false;
    if (!slot || this.model.emphasis.isShown) this.#catchUp(renderer);
  }

  /** Draws nothing until the next `prepare`. */
  skip(): void {
    this.opacity = 0;
  }

  /** Gives the layer its geometry and material, as three lists it. Returns whether it is drawn. */
  enlist(): boolean {
    if (!this.hasWork) return false;
    const slot = this.model.emphasis.isShown && this.#drawing ? null : this.slot;
    const renderable = slot?.pool.renderable ?? this.#drawing?.renderable;
    if (!renderable || (slot && !slot.enlist())) return false;
    this.layer.geometry = renderable.geometry;
    this.layer.material = renderable.material;
    return true;
  }

  begin(renderer: WebGLRenderer, view: View): ViewRecord | null {
    return this.#catchUp(renderer) && this.recordFor(view, this.bindings);
  }

  /** The record for a draw with any camera. It sets the uniforms that are no part of the model. */
  recordFor(view: View, bindings: Bindings): ViewRecord | null {
    if (!this.map) return null;
    bindings.set('strataOpacity', this.opacity);
    bindings.set('strataHighlighted', this.model.emphasis.highlightedIndex);
    bindings.set('minHalfWidth', 0);
    return this.model.views.of(view, this.map);
  }

  /** Binds all that the layer's draw needs, for any camera. Returns the number of instances. */
  draw(renderer: WebGLRenderer, camera: Camera, {geometry, material}: Renderable): number {
    if (material === this.slot?.pool.renderable.material) return this.slot.draw(renderer, camera);
    const record = this.begin(renderer, drawingView(renderer, camera));
    // A query since `prepare` may have changed the model. Only another geometry is too late now.
    const renderable = this.#drawing?.renderable;
    if (!record || geometry !== renderable?.geometry || material !== renderable.material) return 0;
    return this.#drawing?.draw?.(renderer, record) ?? 0;
  }

  /** Fails the layer if the material that has just been drawn does not compile. */
  check(renderer: WebGLRenderer, material: Material): void {
    const error = this.model.spec && backendOf(renderer).compileErrorOf(material);
    if (!error) return;
    this.model.fail(error);
    requestFrame(this.layer);
  }

  watch(mesh: InstancedMesh<BufferGeometry, Material>): void {
    mesh.onAfterRender = renderer => this.check(renderer, mesh.material);
  }

  /** Meshes that draw the ids of some elements: none if the layer can't be drawn. */
  idMeshes(renderer: WebGLRenderer, {map, view, range, minHalfWidth}: IdDraw): InstancedMesh[] {
    const {matrixWorld} = this.layer;
    const meshes = this.#catchUp(renderer)?.idMeshes(Lens.of(view, matrixWorld, map), range) ?? [];
    this.bindings.set('minHalfWidth', minHalfWidth);
    for (const mesh of meshes) mesh.matrixWorld.copy(matrixWorld);
    return meshes;
  }

  dispose(): void {
    this.#drawing?.dispose();
    this.#leavePool();
  }

  #leavePool(): void {
    this.slot?.leave();
    this.slot = null;
  }

  #reviewSharing(): void {
    const {model, layer, slot} = this;
    const spec = isCulled(layer) ? model.spec : null;
    if (spec === this.#sharedSpec) return;
    this.#sharedSpec = spec;
    const before = this.sharing;
    try {
      this.sharing = spec && sharingOf(model);
    } catch (thrown) {
      this.sharing = null;
      model.fail(thrown);
    }
    if (slot?.version === model.tables.version && isAlike(this.sharing, before)) return;
    if (slot) this.#leavePool();
    this.isUnplaced = this.sharing !== null;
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
    const Kind = (spec.shader.mode as DrawModeWithDrawing | undefined)?.Drawing ?? ElementDrawing;
    let drawing = this.#drawing;
    if (!(drawing instanceof Kind)) {
      drawing?.dispose();
      drawing = this.#drawing = new Kind(this, renderer);
    }
    drawing.adopt(spec, source, renderer);
    // For `renderer.compile`, which lists nothing.
    if (drawing.renderable) this.layer.material = drawing.renderable.material;
    this.#spec = spec;
  }
}
