import {InstancedMesh, Sphere, type BufferGeometry, type Material} from 'three';
import type {Camera, WebGLRenderer} from 'three';
import type {LayerModel} from '../model/layer-model.ts';
import type {Layer} from '../layer/layer.ts';
import type {MapRoot} from '../scene/map-root.ts';
import type {Lens} from '../view/lens.ts';
import type {Bindings} from './bindings.ts';
import type {Culler} from './culler.ts';
import type {ElementRange} from './index-list.ts';
import type {ProgramSource, ProgramSpec} from './program-source.ts';

/** What a drawing works with. */
export interface DrawContext {
  readonly layer: Layer;
  readonly model: LayerModel;
  readonly bindings: Bindings;
  readonly culler: Culler;
  readonly map: MapRoot | null;
  /** Whether the layer has anything to show. */
  readonly hasWork: boolean;
  /** Catches up for a draw with any camera, and returns its lens. Null if the layer has failed. */
  begin(renderer: WebGLRenderer, camera: Camera): Lens | null;
  /** Makes the layer fail if the shader that a mesh is drawn with does not compile. */
  watch(mesh: InstancedMesh<BufferGeometry, Material>): void;
}

/** One way to put a layer's elements on the screen. */
export interface Drawing {
  /** What the layer itself is drawn with, or null if meshes under it do the drawing. */
  readonly renderable: {geometry: BufferGeometry; material: Material} | null;
  adopt(spec: ProgramSpec, source: ProgramSource, renderer: WebGLRenderer): void;
  /** Called before each frame. */
  prepare?(): void;
  /** Binds all that the draw of `renderable` needs. Returns the number of instances. */
  draw?(renderer: WebGLRenderer, camera: Camera, lens: Lens): number;
  /** Meshes that stand in for the layer in the id pass, which draws a scene of its own. */
  idMeshes(lens: Lens, range: ElementRange): InstancedMesh[];
  dispose(): void;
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
