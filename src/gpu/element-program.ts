import {Matrix4, type Material, type Mesh, type WebGLRenderer} from 'three';
import type {AnyTexelBuffer} from '../columns/column.ts';
import type {ElementRange} from '../model/index-list.ts';
import type {ProgramSpec} from '../model/program-spec.ts';
import type {Lens} from '../view/lens.ts';
import {BatchGeometry, QUAD} from './batch-geometry.ts';
import type {Bindings} from './bindings.ts';
import type {DrawCall} from './draw-call.ts';
import {LayerMaterial} from './layer-material.ts';
import {applyToStandIn, SOLID, type Pass} from './passes.ts';
import type {ProgramSource} from './program-source.ts';
import type {Renderable} from './resting.ts';
import {ELEMENTS} from './stand-in-glsl.ts';
import {StandIns} from './stand-ins.ts';

/** Some elements, as one lens shows them. */
export interface Step {
  lens: Lens;
  range: ElementRange;
  /** Buffers that take the place of the layer's own. */
  substitutes?: ReadonlyMap<AnyTexelBuffer, AnyTexelBuffer>;
}

/** The geometry and materials that draw elements with a layer's own shader: for one layer, or a pool. */
export class ElementProgram {
  geometry: BatchGeometry;
  readonly material: LayerMaterial;
  readonly #bindings: Bindings;
  readonly #renderer: WebGLRenderer;
  #adopted: {spec: ProgramSpec; source: ProgramSource} | null = null;
  #standIns: StandIns | null = null;
  /** What its colours are drawn with: `material`, or the stand-in for a stock one. */
  #colors: Material;

  constructor(bindings: Bindings, renderer: WebGLRenderer, pass: 'color' | 'sum' = 'color') {
    this.#bindings = bindings;
    this.#renderer = renderer;
    this.#colors = this.material = new LayerMaterial(pass, bindings.uniforms);
    this.geometry = BatchGeometry.acquire(QUAD, renderer);
  }

  adopt(spec: ProgramSpec, source: ProgramSource): void {
    const {triangles = QUAD, solid, material} = spec.shader;
    const geometry = BatchGeometry.acquire(triangles, this.#renderer);
    this.geometry.release();
    this.geometry = geometry;
    this.#adopted = {spec, source};
    this.material.configure(source, spec);
    this.#standIns?.configure(source);
    this.#colors = solid && material ? this.#getStandIns().of(material, 'color') : this.material;
  }

  /** What a layer is listed with, as its shadows are set now. */
  renderableFor(layer: Mesh): Renderable {
    this.material.setShaded(layer.receiveShadow);
    if (layer.castShadow && this.#adopted?.spec.shader.solid)
      this.#getStandIns().lendCasters(layer);
    return {geometry: this.geometry, material: this.#colors};
  }

  /** Whether three is about to draw its colours, and not a pass of the host's. */
  isFor(call: DrawCall): boolean {
    return call.material === this.#colors;
  }

  /** Adds the draws of some steps: all of them in each pass. */
  draw(
    call: DrawCall,
    steps: readonly Step[],
    passes: readonly Pass[],
    material = this.#colors
  ): void {
    const spec = this.#adopted?.spec;
    for (const pass of passes) {
      for (const step of steps) {
        call.add(material, () => {
          if (material instanceof LayerMaterial) material.setPass(pass);
          else if (spec) applyToStandIn(material, pass, spec);
          return this.#bind(call, step, pass);
        });
      }
    }
  }

  /** Draws the shapes alone: into a shadow map, or with a material of the host's. */
  drawShapes(call: DrawCall, steps: readonly Step[]): void {
    const {camera, frameCamera, mesh} = call.item;
    const isCaster = mesh.castShadow && this.#adopted?.spec.shader.solid;
    const material = frameCamera ? isCaster && call.material : this.#getStandIns().forHost(call);
    if (!material) return;
    const toLight = new Matrix4().multiplyMatrices(
      camera.matrixWorldInverse,
      steps[0].lens.fromViewToScene
    );
    this.#bindings.set('strataViewToLight', toLight);
    for (const step of steps) call.add(material, () => this.#bind(call, step, SOLID));
  }

  dispose(): void {
    this.material.retire(this.#renderer);
    this.geometry.release();
    this.#standIns?.dispose();
  }

  #bind({renderer}: DrawCall, {lens, range, substitutes}: Step, pass: Pass): number {
    this.#bindings.set('strataPass', pass.uniform);
    return this.#bindings.bind(renderer, lens, range, this.geometry, substitutes);
  }

  #getStandIns(): StandIns {
    if (this.#standIns) return this.#standIns;
    this.#standIns = new StandIns(ELEMENTS, this.#bindings.uniforms, this.#renderer);
    if (this.#adopted) this.#standIns.configure(this.#adopted.source);
    return this.#standIns;
  }
}
