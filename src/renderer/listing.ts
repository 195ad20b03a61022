import {Sphere, Vector3, type InstancedMesh} from 'three';

const EVERYWHERE = /* @__PURE__ */ new Sphere(/* @__PURE__ */ new Vector3(), Infinity);
const NOWHERE = /* @__PURE__ */ new Sphere(/* @__PURE__ */ new Vector3(), -Infinity);
const IS_CULLED = Symbol('frustumCulled');

type Listed = InstancedMesh & {[IS_CULLED]?: boolean};

/**
 * Calls `enlist` whenever three is about to list a mesh for a frame or a shadow map. It gives the
 * mesh its geometry and material, and returns whether there is anything to draw.
 *
 * Only the newest three has a method for this moment, and skips it for a mesh that is not culled. But
 * every version first reads `frustumCulled`, and then tests `boundingSphere`.
 */
export function onListing<Mesh extends InstancedMesh>(
  prototype: Mesh,
  enlist: (mesh: Mesh) => boolean
): void {
  Object.defineProperty(prototype, 'frustumCulled', {
    get(this: Mesh & Listed) {
      this.boundingSphere = enlist(this) ? EVERYWHERE : NOWHERE;
      return this[IS_CULLED];
    },
    set(this: Listed, value: boolean) {
      this[IS_CULLED] = value;
    }
  });
}

/** The `frustumCulled` of a mesh that has `onListing`, read with no effect. */
export function isCulled(mesh: Listed): boolean {
  return mesh[IS_CULLED] !== false;
}

/** Whether `enlist` found anything to draw, when it was last called. */
export function hasListing(mesh: InstancedMesh): boolean {
  return mesh.boundingSphere === EVERYWHERE;
}
