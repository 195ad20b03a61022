import {BufferAttribute, BufferGeometry, InstancedBufferAttribute, Matrix4} from 'three';
import {MeshBasicMaterial, type InstancedMesh} from 'three';

// The engine's meshes have their geometry only from when three lists them until it has drawn them. It
// makes sense to their shaders alone, and must not reach an exporter or another tool of the host's.

export const NO_GEOMETRY = /* @__PURE__ */ new BufferGeometry().setAttribute(
  'position',
  /* @__PURE__ */ new BufferAttribute(/* @__PURE__ */ new Float32Array(0), 3)
);
export const NO_MATERIAL = /* @__PURE__ */ new MeshBasicMaterial({visible: false});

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
