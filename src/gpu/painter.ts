import type {InstancedMesh, Material, WebGLRenderer} from 'three';
import type {Layer} from '../layer/layer.ts';
import type {LayerModel} from '../model/layer-model.ts';
import type {ProgramSpec} from '../model/program-spec.ts';
import type {ViewRecord} from '../model/view-record.ts';
import {backendOf} from '../renderer/backend.ts';
import {isCulled} from '../renderer/listing.ts';
import type {MapRoot} from '../scene/map-root.ts';
import {requestFrame} from '../scene/tree.ts';
import {Bindings} from './bindings.ts';
import type {DrawCall} from './draw-call.ts';
import type {DrawContext, Drawing, DrawModeWithDrawing, IdStep, LaterOrders} from './drawing.ts';
import {ElementDrawing} from './element-drawing.ts';
import type {PoolSlot} from './pool.ts';
import {programSource} from './program-source.ts';
import {swappedMaterialOf, type Renderable} from './resting.ts';
import {isAlike, sharingOf, type Sharing} from './share-draws.ts';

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
  /** Set with the layer's own `renderOrder`, for each frame. */
  readonly orders: LaterOrders = {raised: 0, lateDepth: 0};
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

  /** Takes note of a frame. If the layer `isUnplaced`, `place` must follow; and then `prepare`. */
  enter(map: MapRoot, opacity: number): void {
    this.map = map;
    this.opacity = opacity;
    this.#reviewSharing();
  }

  /** Has the layer drawn from a pool or, with null, on its own. */
  place(slot: PoolSlot | null): void {
    this.slot?.leave();
    this.slot = slot;
    this.isUnplaced = false;
  }

  /** Gets the layer ready for the frame. */
  prepare(renderer: WebGLRenderer): void {
    if (!this.slot || this.model.emphasis.isShown) this.#catchUp(renderer)?.prepare?.(this.orders);
  }

  /** Draws nothing until the next `prepare`. */
  skip(): void {
    this.opacity = 0;
  }

  /** What the layer is drawn with, as three lists it. Null if it has no draw of its own. */
  enlist(): Renderable | null {
    if (!this.hasWork) return null;
    const slot = this.#activeSlot;
    if (!slot) return this.#drawing?.enlist() ?? null;
    return slot.enlist() ? slot.pool.program.renderableFor(this.layer) : null;
  }

  begin(call: DrawCall): ViewRecord | null {
    return this.#catchUp(call.renderer) && this.recordFor(call, this.bindings);
  }

  /** The record for a draw with any camera. It sets the uniforms that are no part of the model. */
  recordFor({view}: DrawCall, bindings: Bindings): ViewRecord | null {
    if (!this.map) return null;
    bindings.set('strataOpacity', this.opacity);
    bindings.set('strataHighlighted', this.model.emphasis.highlightedIndex);
    bindings.set('minHalfWidth', 0);
    return this.model.views.of(view, this.map);
  }

  /** Adds the draws of the layer itself, for a frame or a shadow map. */
  draw(call: DrawCall): void {
    const {geometry} = call.item;
    const slot = this.#activeSlot;
    if (slot) {
      if (geometry === slot.pool.program.geometry) slot.draw(call);
      return;
    }
    const record = this.hasWork && this.begin(call);
    // A query since `prepare` may have changed the model. Only another geometry is too late now.
    if (record && geometry === this.#drawing?.enlist()?.geometry)
      this.#drawing.draw?.(call, record);
  }

  check(renderer: WebGLRenderer, material: Material): void {
    const isOwn = this.model.spec && 'isLayerMaterial' in material;
    const error = isOwn && backendOf(renderer).compileErrorOf(material);
    if (!error) return;
    this.model.fail(error);
    requestFrame(this.layer);
  }

  /** Meshes that draw the ids of some elements: none if the layer can't be drawn. */
  idMeshes(
    renderer: WebGLRenderer,
    steps: readonly IdStep[],
    minHalfWidth: number
  ): InstancedMesh[] {
    const meshes = this.#catchUp(renderer)?.idMeshes(steps) ?? [];
    this.bindings.set('minHalfWidth', minHalfWidth);
    for (const mesh of meshes) mesh.matrixWorld.copy(this.layer.matrixWorld);
    return meshes;
  }

  dispose(): void {
    this.#drawing?.dispose();
    this.#leavePool();
  }

  /** A layer in a pool is drawn on its own while it shows a highlight or a selection. */
  get #activeSlot(): PoolSlot | null {
    return this.model.emphasis.isShown && this.#drawing ? null : this.slot;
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
    drawing.adopt(spec, source);
    // For `renderer.compile`, which lists nothing.
    const material = drawing.enlist()?.material;
    if (material && !swappedMaterialOf(this.layer)) this.layer.material = material;
    this.#spec = spec;
  }
}
