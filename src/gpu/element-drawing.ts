import type {Camera, InstancedMesh, WebGLRenderer} from 'three';
import type {Lens} from '../viewport/lens.ts';
import {BatchGeometry, QUAD} from './batch-geometry.ts';
import {passMesh, type Drawing, type Easel} from './drawing.ts';
import type {Stretch} from './index-list.ts';
import {LayerMaterial} from './layer-material.ts';
import type {Level, Levels} from './levels.ts';
import type {ProgramSource, ProgramSpec} from './program-source.ts';

/** A layer with fewer elements is drawn as it is at any distance. */
const MIN_SIMPLIFIED = 20_000;

/** Draws elements with the layer's own shader, in one call. */
export class ElementDrawing implements Drawing {
  readonly dress: {geometry: BatchGeometry; material: LayerMaterial};
  readonly #easel: Easel;
  #idMesh: InstancedMesh<BatchGeometry, LayerMaterial> | null = null;
  #source: ProgramSource | null = null;
  #levels: Levels | null = null;
  #hasAskedForLevels = false;
  #isDisposed = false;

  constructor(easel: Easel, renderer: WebGLRenderer, pass: 'color' | 'sum' = 'color') {
    this.#easel = easel;
    const material = new LayerMaterial(pass, easel.bindings.uniforms);
    this.dress = {geometry: BatchGeometry.acquire(QUAD, renderer), material};
  }

  adopt({shader}: ProgramSpec, source: ProgramSource, renderer: WebGLRenderer): void {
    const {dress} = this;
    const geometry = BatchGeometry.acquire(shader.triangles ?? QUAD, renderer);
    dress.geometry.release();
    dress.geometry = geometry;
    dress.material.configure(source, shader.solid ?? false);
    this.#source = source;
  }

  /** `margin` is how many CSS pixels around the view are drawn too. */
  draw(renderer: WebGLRenderer, _camera: Camera, lens: Lens, margin = 0): number {
    const {bindings, culler, model} = this.#easel;
    const level = this.#levelFor(lens);
    const stretch = culler.cull(lens, margin, model.reach, level ?? model.tables);
    this.dress.material.uniformsNeedUpdate = true;
    return bindings.bind(renderer, lens, stretch, this.dress.geometry, level?.substitutes);
  }

  idMeshes(lens: Lens, stretch: Stretch): InstancedMesh[] {
    if (!this.#source) return [];
    const {bindings} = this.#easel;
    const {geometry, material} = this.dress;
    const mesh = (this.#idMesh ??= passMesh(geometry, new LayerMaterial('id', bindings.uniforms)));
    mesh.geometry = geometry;
    mesh.material.configure(this.#source, material.depthWrite);
    mesh.onBeforeRender = renderer => {
      mesh.count = bindings.bind(renderer, lens, stretch, geometry);
    };
    return [mesh];
  }

  dispose(): void {
    this.dress.material.dispose();
    this.dress.geometry.release();
    this.#idMesh?.material.dispose();
    this.#idMesh?.dispose();
    this.#levels?.dispose();
    this.#isDisposed = true;
  }

  #levelFor(lens: Lens): Level | null {
    const {model} = this.#easel;
    const {definition, count} = model;
    if (count < MIN_SIMPLIFIED || !definition.tessellation?.simplify || definition.chooseRows) {
      this.#levels?.dispose();
      return null;
    }
    if (!this.#hasAskedForLevels) this.#loadLevels(lens);
    return this.#levels?.choose(lens) ?? null;
  }

  #loadLevels(lens: Lens): void {
    this.#hasAskedForLevels = true;
    import('./levels.ts').then(
      ({Levels}) => {
        if (this.#isDisposed) return;
        this.#levels = new Levels(this.#easel.model);
        this.#levelFor(lens);
      },
      // If the code can't be fetched, all elements go on being drawn.
      () => {}
    );
  }
}
