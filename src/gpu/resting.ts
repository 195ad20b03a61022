import {BufferAttribute, BufferGeometry, InstancedBufferAttribute, Matrix4} from 'three';
import {MeshBasicMaterial, type InstancedMesh, type Material} from 'three';
import {isCulled} from '../renderer/listing.ts';

// The engine's meshes have their geometry only from when three lists them until it has drawn them. It
// makes sense to their shaders alone, and must not reach an exporter or another tool of the host's.

export const NO_GEOMETRY = /* @__PURE__ */ new BufferGeometry().setAttribute(
  'position',
  /* @__PURE__ */ new BufferAttribute(/* @__PURE__ */ new Float32Array(0), 3)
);
export const NO_MATERIAL = /* @__PURE__ */ new MeshBasicMaterial({visible: false});

export interface Renderable {
  geometry: BufferGeometry;
  material: Material;
}

/** Shaders use no instance matrices, but three makes a buffer for each attribute that it meets. */
export const ONE_MATRIX = /* @__PURE__ */ new InstancedBufferAttribute(
  /* @__PURE__ */ new Float32Array(/* @__PURE__ */ new Matrix4().elements),
  16
);

/** Makes a mesh one instance of nothing. */
export function rest(mesh: InstancedMesh): void {
  mesh.geometry = NO_GEOMETRY;
  mesh.count = 1;
}

/** The material that the host has given a mesh in place of the engine's, as selective bloom does. */
export function swappedMaterialOf({material}: InstancedMesh): Material | null {
  const first = Array.isArray(material) ? material[0] : material;
  return first === NO_MATERIAL || 'isLayerMaterial' in first ? null : first;
}

/** Gives a mesh what it is about to be drawn with, if anything. A swapped material stays. */
export function dress(mesh: InstancedMesh, renderable: Renderable | null): boolean {
  mesh.geometry = renderable?.geometry ?? NO_GEOMETRY;
  // three lists a mesh that it does not cull whatever the answer is.
  const material = renderable?.material ?? (isCulled(mesh) ? null : NO_MATERIAL);
  if (material && material !== mesh.material && !swappedMaterialOf(mesh)) mesh.material = material;
  return renderable !== null;
}
