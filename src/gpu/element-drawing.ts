import type {InstancedMesh, WebGLRenderer} from 'three';
import type {ProgramSpec} from '../model/program-spec.ts';
import type {ViewRecord} from '../model/view-record.ts';
import type {Lens} from '../view/lens.ts';
import {BatchGeometry, QUAD} from './batch-geometry.ts';
import {passMesh, type Drawing, type DrawContext} from './drawing.ts';
import type {ElementRange} from '../model/index-list.ts';
import {LayerMaterial} from './layer-material.ts';
import type {ProgramSource} from './program-source.ts';

/** Draws elements with the layer's own shader, in one call. */
export class ElementDrawing implements Drawing {
  readonly renderable: {geometry: BatchGeometry; material: LayerMaterial};
  readonly #context: DrawContext;
  readonly #renderer: WebGLRenderer;
  #idMesh: InstancedMesh<BatchGeometry, LayerMaterial> | null = null;
  #source: ProgramSource | null = null;

  constructor(context: DrawContext, renderer: WebGLRenderer, pass: 'color' | 'sum' = 'color') {
    this.#context = context;
    this.#renderer = renderer;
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
  draw(renderer: WebGLRenderer, record: ViewRecord, margin = 0): number {
    const {bindings, model} = this.#context;
    const {lens} = record;
    const level = model.levels.choose(record);
    const range = record.cull(level, margin);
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
    this.renderable.material.retire(this.#renderer);
    this.renderable.geometry.release();
    this.#idMesh?.material.retire(this.#renderer);
    this.#idMesh?.dispose();
  }
}
