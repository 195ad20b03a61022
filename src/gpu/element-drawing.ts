import type {Camera, InstancedMesh, WebGLRenderer} from 'three';
import type {Lens} from '../view/lens.ts';
import {BatchGeometry, QUAD} from './batch-geometry.ts';
import {passMesh, type Drawing, type DrawContext} from './drawing.ts';
import type {ElementRange} from './index-list.ts';
import {LayerMaterial} from './layer-material.ts';
import {Levels, type Level} from './levels.ts';
import type {ProgramSource, ProgramSpec} from './program-source.ts';

/** A layer with fewer elements is drawn as it is at any distance. */
const MIN_SIMPLIFIED = 20_000;

/** Draws elements with the layer's own shader, in one call. */
export class ElementDrawing implements Drawing {
  readonly renderable: {geometry: BatchGeometry; material: LayerMaterial};
  readonly #context: DrawContext;
  #idMesh: InstancedMesh<BatchGeometry, LayerMaterial> | null = null;
  #source: ProgramSource | null = null;
  #levels: Levels | null = null;

  constructor(context: DrawContext, renderer: WebGLRenderer, pass: 'color' | 'sum' = 'color') {
    this.#context = context;
    const material = new LayerMaterial(pass, context.bindings.uniforms);
    this.renderable = {geometry: BatchGeometry.acquire(QUAD, renderer), material};
  }

  adopt({shader}: ProgramSpec, source: ProgramSource, renderer: WebGLRenderer): void {
    const {renderable} = this;
    const geometry = BatchGeometry.acquire(shader.triangles ?? QUAD, renderer);
    renderable.geometry.release();
    renderable.geometry = geometry;
    renderable.material.configure(source, shader.solid ?? false);
    this.#source = source;
  }

  /** `margin` is how many CSS pixels around the view are drawn too. */
  draw(renderer: WebGLRenderer, _camera: Camera, lens: Lens, margin = 0): number {
    const {bindings, culler, model} = this.#context;
    const level = this.#levelFor(lens);
    const range = culler.cull(lens, margin, model.reach, level ?? model.tables);
    this.renderable.material.uniformsNeedUpdate = true;
    return bindings.bind(renderer, lens, range, this.renderable.geometry, level?.substitutes);
  }

  idMeshes(lens: Lens, range: ElementRange): InstancedMesh[] {
    if (!this.#source) return [];
    const {bindings} = this.#context;
    const {geometry, material} = this.renderable;
    const mesh = (this.#idMesh ??= passMesh(geometry, new LayerMaterial('id', bindings.uniforms)));
    mesh.geometry = geometry;
    mesh.material.configure(this.#source, material.depthWrite);
    mesh.onBeforeRender = renderer => {
      mesh.count = bindings.bind(renderer, lens, range, geometry);
    };
    return [mesh];
  }

  dispose(): void {
    this.renderable.material.dispose();
    this.renderable.geometry.release();
    this.#idMesh?.material.dispose();
    this.#idMesh?.dispose();
    this.#levels?.dispose();
  }

  #levelFor(lens: Lens): Level | null {
    const {model} = this.#context;
    const {definition, count} = model;
    if (count < MIN_SIMPLIFIED || !definition.tessellation?.simplify || definition.chooseRows) {
      this.#levels?.dispose();
      return null;
    }
    return (this.#levels ??= new Levels(model)).choose(lens);
  }
}
