import {Box3, BufferAttribute, BufferGeometry, Matrix4, MeshMatcapMaterial} from 'three';
import type {InstancedMesh, Material, Mesh, Object3D} from 'three';
import {describeValue, type MeshPart} from '../../src/index.ts';
import {checkMeshMaterial} from './mesh-material.ts';

/** A geometry, an object with meshes in it, or what `GLTFLoader` gives. */
export type MeshSource = BufferGeometry | Object3D | {scene: Object3D};
type Materials = Material | readonly Material[];

/** The user's mesh as plain parts: indexed float triangles, all in one space. */
export class MeshModel {
  readonly parts: MeshPart[] = [];
  readonly box = new Box3();
  /** From the origin to the farthest corner of `box`. */
  readonly radius: number = 0;
  readonly #inputs: unknown[];
  readonly #material: Materials | null;
  /** The user's geometries, and how far they had been edited when they were read. */
  readonly #read = new Map<BufferGeometry, number>();

  /** Throws, naming the prop, for a bad value. */
  constructor(mesh: MeshSource | null, material: Materials | null) {
    this.#inputs = inputsOf(mesh, material);
    this.#material = material;
    const root = this.#inputs[0] as Partial<BufferGeometry & Object3D> | null;
    if (root?.isObject3D) {
      this.#addNode(root as Object3D, new Matrix4());
    } else if (root?.isBufferGeometry) {
      const geometry = root as BufferGeometry;
      const vertexColors = geometry.hasAttribute('color');
      this.#add(
        geometry,
        material ?? new MeshMatcapMaterial({vertexColors, toneMapped: false}),
        new Matrix4()
      );
    } else if (root !== null) {
      throw new TypeError(
        `mesh must be a BufferGeometry, an Object3D or a loaded glTF, not ${describeValue(mesh)}`
      );
    }
    if (this.parts.length === 0) return;
    const {min, max} = this.box;
    this.radius = min.clone().negate().max(max).length();
    if (!Number.isFinite(this.radius)) throw new RangeError('mesh has a vertex that is not finite');
  }

  /** Whether these props, as they are now, would give the same model. */
  isFor(mesh: MeshSource | null, material: Materials | null): boolean {
    const inputs = inputsOf(mesh, material);
    if (inputs.length !== this.#inputs.length) return false;
    for (const [geometry, version] of this.#read) if (versionOf(geometry) !== version) return false;
    return inputs.every((input, at) => input === this.#inputs[at]);
  }

  #addNode(node: Object3D, outer: Matrix4): void {
    if (node.matrixAutoUpdate) node.updateMatrix();
    const matrix = outer.clone().multiply(node.matrix);
    if ('isMesh' in node) {
      const {geometry, material} = node as Mesh;
      for (const instance of instancesOf(node as Mesh)) {
        this.#add(geometry, this.#material ?? material, instance.premultiply(matrix));
      }
    }
    for (const child of node.children) if (child.visible) this.#addNode(child, matrix);
  }

  #add(source: BufferGeometry, materials: Materials, matrix: Matrix4): void {
    this.#read.set(source, versionOf(source));
    if (!source.hasAttribute('position')) return;
    const {drawRange, index, attributes} = source;
    const limit = Math.min(drawRange.start + drawRange.count, (index ?? attributes.position).count);
    const isList = Array.isArray(materials);
    const whole = {start: 0, count: Infinity, materialIndex: 0};
    for (const group of isList && source.groups.length > 0 ? source.groups : [whole]) {
      const material: unknown = isList ? materials[group.materialIndex ?? 0] : materials;
      const start = Math.max(group.start, drawRange.start);
      const triangles = Math.floor((Math.min(group.start + group.count, limit) - start) / 3);
      if (material === undefined || triangles <= 0) continue;
      const geometry = extract(source, start, 3 * triangles, matrix);
      this.parts.push({geometry, material: checkMeshMaterial(material)});
      this.box.union(new Box3().setFromArray(geometry.attributes.position.array));
    }
  }
}

function inputsOf(mesh: MeshSource | null, material: Materials | null): unknown[] {
  return [(mesh as {scene?: Object3D} | null)?.scene ?? mesh, ...[material].flat()];
}

/** Grows whenever an attribute's `needsUpdate` is set. */
function versionOf({index, attributes}: BufferGeometry): number {
  return Object.values(attributes).reduce(
    (sum, attribute) => sum + ('data' in attribute ? attribute.data : attribute).version,
    index?.version ?? 0
  );
}

function instancesOf(mesh: Mesh): Matrix4[] {
  if (!('isInstancedMesh' in mesh)) return [new Matrix4()];
  const {count, instanceMatrix} = mesh as InstancedMesh;
  return Array.from({length: count}, (_, at) =>
    new Matrix4().fromArray(instanceMatrix.array, 16 * at)
  );
}

/** Some triangles of a geometry, with only their own vertices, moved by a matrix. */
function extract(
  source: BufferGeometry,
  start: number,
  count: number,
  matrix: Matrix4
): BufferGeometry {
  // A mirror would turn the faces inside out.
  const isMirrored = matrix.determinant() < 0;
  const renumbered = new Map<number, number>();
  const corners = Uint32Array.from({length: count}, (_, at) => {
    const from = start + (isMirrored ? at + 2 - 2 * (at % 3) : at);
    const vertex = source.index?.getX(from) ?? from;
    if (!renumbered.has(vertex)) renumbered.set(vertex, renumbered.size);
    return renumbered.get(vertex) ?? 0;
  });

  const geometry = new BufferGeometry().setIndex(new BufferAttribute(corners, 1));
  for (const [name, attribute] of Object.entries(source.attributes)) {
    const {itemSize} = attribute;
    const values = new Float32Array(renumbered.size * itemSize);
    for (const [from, to] of renumbered) {
      for (let at = 0; at < itemSize; at++)
        values[to * itemSize + at] = attribute.getComponent(from, at);
    }
    geometry.setAttribute(name, new BufferAttribute(values, itemSize));
  }
  geometry.applyMatrix4(matrix);
  if (!geometry.hasAttribute('normal')) geometry.computeVertexNormals();
  return geometry;
}
