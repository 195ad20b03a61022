import {Box3, BufferAttribute, InstancedMesh, Sphere} from 'three';
import {
  MeshDepthMaterial,
  MeshDistanceMaterial,
  type BufferGeometry,
  type Material,
  type WebGLRenderer
} from 'three';
import type {MeshPart} from '../model/layer-definition.ts';
import {onListing} from '../renderer/listing.ts';
import {RepeatedGeometry} from './batch-geometry.ts';
import {passMesh, type DrawContext} from './drawing.ts';
import {retireMaterial} from './kept-programs.ts';
import {standIn, type PartProgram} from './part-material.ts';

/** Less than the step from one layer's `renderOrder` to the next. */
const TRANSPARENT_LATER = 2 ** -50;

/** The child of a layer that draws one of its parts, for all elements. */
export class PartMesh extends InstancedMesh<RepeatedGeometry, Material> {
  static {
    onListing(
      this.prototype,
      mesh => (mesh.material.visible = mesh.#context.hasWork && mesh.part.material.visible)
    );
  }

  readonly part: MeshPart;
  readonly #context: DrawContext;
  readonly #program: PartProgram;
  readonly #idMesh: InstancedMesh<RepeatedGeometry, Material>;
  readonly #standIns: Material[];
  /** What the stand-ins were last compiled for. */
  #compiled: unknown[] = [];

  constructor({geometry, material}: MeshPart, context: DrawContext, program: PartProgram) {
    super(repeat(geometry), standIn(material, 'color', program), 0);
    this.part = {geometry, material};
    this.#context = context;
    this.#program = program;
    this.#idMesh = passMesh(this.geometry, standIn(material, 'id', program));
    this.#standIns = [
      this.material,
      this.#idMesh.material,
      (this.customDepthMaterial = standIn(new MeshDepthMaterial(), 'shadow', program)),
      (this.customDistanceMaterial = standIn(new MeshDistanceMaterial(), 'shadow', program))
    ];
    // The layer answers for its place, its bounds and its rays.
    this.matrixAutoUpdate = this.matrixWorldAutoUpdate = false;
    this.matrixWorld = context.layer.matrixWorld;
    this.boundingBox = new Box3();
    this.boundingSphere = new Sphere();
  }

  get idMesh(): InstancedMesh<RepeatedGeometry, Material> {
    this.follow();
    return this.#idMesh;
  }

  /** Catches up with the layer, its program and the user's material. */
  follow(): void {
    const {layer} = this.#context;
    const {version, transparent} = this.part.material;
    this.castShadow = layer.castShadow;
    this.receiveShadow = layer.receiveShadow;
    this.layers.mask = layer.layers.mask;
    this.renderOrder = layer.renderOrder + (transparent ? TRANSPARENT_LATER : 0);

    const wanted = [this.#program.source, version, transparent];
    if (wanted.every((item, at) => item === this.#compiled[at])) return;
    this.#compiled = wanted;
    for (const material of this.#standIns) material.needsUpdate = true;
  }

  override raycast(): void {}

  /** Frees it. Its programs may be kept for later layers. */
  retire(renderer: WebGLRenderer): void {
    this.removeFromParent();
    for (const material of this.#standIns) retireMaterial(material, renderer);
    this.geometry.dispose();
    this.#idMesh.dispose();
    this.dispose();
  }
}

/** A copy of a geometry for each element of a batch. */
function repeat({index, attributes}: BufferGeometry): RepeatedGeometry {
  const {count} = attributes.position;
  const repeated = new RepeatedGeometry(index?.array ?? [...Array(count).keys()], count);
  for (const [name, attribute] of Object.entries(attributes)) {
    const {itemSize} = attribute;
    const values = new Float32Array(repeated.capacity * count * itemSize);
    for (let at = 0; at < values.length; at++) {
      values[at] = attribute.getComponent(Math.floor(at / itemSize) % count, at % itemSize);
    }
    repeated.setAttribute(name, new BufferAttribute(values, itemSize));
  }
  return repeated;
}
