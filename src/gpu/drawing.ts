import {InstancedMesh, Sphere, type BufferGeometry, type Material} from 'three';
import type {WebGLRenderer} from 'three';
import type {DrawMode} from '../model/layer-definition.ts';
import type {LayerModel} from '../model/layer-model.ts';
import type {Layer} from '../layer/layer.ts';
import type {ProgramSpec} from '../model/program-spec.ts';
import type {ViewRecord} from '../model/view-record.ts';
import type {Lens, View} from '../view/lens.ts';
import type {Bindings} from './bindings.ts';
import type {ElementRange} from '../model/index-list.ts';
import type {ProgramSource} from './program-source.ts';

export interface Renderable {
  geometry: BufferGeometry;
  material: Material;
}

/** What a drawing works with. */
export interface DrawContext {
  readonly layer: Layer;
  readonly model: LayerModel;
  readonly bindings: Bindings;
  /** Whether the layer has anything to show. */
  readonly hasWork: boolean;
  /** Catches up for a draw with any camera, and returns its record. Null if the layer has failed. */
  begin(renderer: WebGLRenderer, view: View): ViewRecord | null;
  /** Makes the layer fail if the shader that a mesh is drawn with does not compile. */
  watch(mesh: InstancedMesh<BufferGeometry, Material>): void;
}

/** One way to put a layer's elements on the screen. */
export interface Drawing {
  /** What the layer itself is drawn with, or null if meshes under it do the drawing. */
  readonly renderable: Renderable | null;
  adopt(spec: ProgramSpec, source: ProgramSource, renderer: WebGLRenderer): void;
  /** Called before each frame. */
  prepare?(): void;
  /** Binds all that the draw of `renderable` needs. Returns the number of instances. */
  draw?(renderer: WebGLRenderer, record: ViewRecord): number;
  /** Meshes that stand in for the layer in the id pass, which draws a scene of its own. */
  idMeshes(lens: Lens, range: ElementRange): InstancedMesh[];
  dispose(): void;
}

/** What `drawAsParts` and `drawAsField` return. */
export interface DrawModeWithDrawing extends DrawMode {
  readonly Drawing: new (context: DrawContext, renderer: WebGLRenderer) => Drawing;
}

/** A mesh for a pass of the engine's own, whose vertices three knows nothing of. */
export function passMesh<Geometry extends BufferGeometry, Look extends Material>(
  geometry: Geometry,
  material: Look
): InstancedMesh<Geometry, Look> {
  const mesh = new InstancedMesh(geometry, material, 0);
  mesh.frustumCulled = false;
  mesh.boundingSphere = new Sphere();
  return mesh;
}
