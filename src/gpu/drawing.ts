import {InstancedMesh, Sphere, type BufferGeometry, type Material, type WebGLRenderer} from 'three';
import type {Layer} from '../layer/layer.ts';
import type {DepthRole} from '../model/depth.ts';
import type {DrawMode} from '../model/layer-definition.ts';
import type {LayerModel} from '../model/layer-model.ts';
import type {ProgramSpec} from '../model/program-spec.ts';
import type {ViewRecord} from '../model/view-record.ts';
import type {Bindings} from './bindings.ts';
import {DrawCall} from './draw-call.ts';
import type {Step} from './element-program.ts';
import type {ProgramSource} from './program-source.ts';
import type {Renderable} from './resting.ts';

/** What a drawing works with. */
export interface DrawContext {
  readonly layer: Layer;
  readonly model: LayerModel;
  readonly bindings: Bindings;
  /** With that of the groups above. */
  readonly opacity: number;
  /** Whether the layer has anything to show. */
  readonly hasWork: boolean;
  /** Catches up for a draw with any camera, and returns its record. Null if the layer has failed. */
  begin(call: DrawCall): ViewRecord | null;
  /** Fails the layer if a material that has just been drawn does not compile. */
  check(renderer: WebGLRenderer, material: Material): void;
}

/** The `renderOrder` of what a layer draws after its own place in the tree. */
export interface LaterOrders {
  raised: number;
  lateDepth: number;
}

/** Some elements of an id pass, which all have one role. */
export interface IdStep extends Step {
  role: DepthRole;
}

/** One way to put a layer's elements on the screen. */
export interface Drawing {
  adopt(spec: ProgramSpec, source: ProgramSource): void;
  /** What the layer itself is listed with, or null if meshes under it do all of the drawing. */
  enlist(): Renderable | null;
  /** Called before each frame, once the layer has its `renderOrder`. */
  prepare?(orders: LaterOrders): void;
  /** Adds the draws of the layer itself. */
  draw?(call: DrawCall, record: ViewRecord): void;
  /** Meshes that stand in for the layer in the id pass, which draws a scene of its own. */
  idMeshes(steps: readonly IdStep[]): InstancedMesh[];
  dispose(): void;
}

/** What `drawAsParts` and `drawAsField` return. */
export interface DrawModeWithDrawing extends DrawMode {
  readonly Drawing: new (context: DrawContext, renderer: WebGLRenderer) => Drawing;
}

/** A mesh for a pass of the engine's own, whose vertices three knows nothing of. */
export class OffscreenMesh<Look extends Material> extends InstancedMesh<BufferGeometry, Look> {
  /** Adds its draws. */
  draw: (call: DrawCall) => void = () => {};

  constructor(geometry: BufferGeometry, material: Look) {
    super(geometry, material, 0);
    this.frustumCulled = false;
    this.boundingSphere = new Sphere();
    this.onBeforeRender = (renderer, scene, camera) =>
      DrawCall.run(
        renderer,
        {mesh: this, scene, camera, geometry: this.geometry},
        this.material,
        this.draw
      );
  }
}
