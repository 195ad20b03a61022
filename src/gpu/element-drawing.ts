import type {InstancedMesh, WebGLRenderer} from 'three';
import type {ProgramSpec} from '../model/program-spec.ts';
import type {Batch, ViewRecord} from '../model/view-record.ts';
import {backendOf} from '../renderer/backend.ts';
import type {DrawCall} from './draw-call.ts';
import {
  OffscreenMesh,
  type DrawContext,
  type Drawing,
  type IdStep,
  type LaterOrders
} from './drawing.ts';
import {ElementProgram, type Step} from './element-program.ts';
import {LayerChild} from './layer-child.ts';
import {LayerMaterial} from './layer-material.ts';
import {colorPasses, idPasses, LATE_DEPTH, type Pass} from './passes.ts';
import type {ProgramSource} from './program-source.ts';
import {NO_MATERIAL, swappedMaterialOf, type Renderable} from './resting.ts';

/** Draws elements with the layer's own shader. Those that are raised are drawn later, by its children. */
export class ElementDrawing implements Drawing {
  readonly program: ElementProgram;
  readonly #context: DrawContext;
  readonly #renderer: WebGLRenderer;
  #adopted: {spec: ProgramSpec; source: ProgramSource} | null = null;
  #idMesh: OffscreenMesh<LayerMaterial> | null = null;
  #children: Record<keyof LaterOrders, LayerChild> | null = null;

  constructor(context: DrawContext, renderer: WebGLRenderer, pass: 'color' | 'sum' = 'color') {
    this.#context = context;
    this.#renderer = renderer;
    this.program = new ElementProgram(context.bindings, renderer, pass);
  }

  adopt(spec: ProgramSpec, source: ProgramSource): void {
    this.#adopted = {spec, source};
    this.program.adopt(spec, source);
  }

  enlist(): Renderable {
    return this.program.renderableFor(this.#context.layer);
  }

  prepare(orders: LaterOrders): void {
    if (!this.#context.model.depth.hasRaised) return this.#retireChildren();
    const {raised, lateDepth} = (this.#children ??= {
      raised: this.#createChild(() => this.#passesFor(true)),
      lateDepth: this.#createChild(call => (this.#needsLateDepth(call) ? [LATE_DEPTH] : null))
    });
    raised.follow(orders.raised);
    lateDepth.follow(orders.lateDepth);
  }

  draw(call: DrawCall, record: ViewRecord): void {
    const batches = record.batches();
    const ground = stepsOf(batches, 'ground');
    if (this.program.isFor(call)) this.program.draw(call, ground, this.#passesFor(false));
    else this.program.drawShapes(call, [...ground, ...stepsOf(batches, 'raised')]);
  }

  idMeshes(steps: readonly IdStep[]): InstancedMesh[] {
    if (!this.#adopted) return [];
    const {bindings, model} = this.#context;
    const {program} = this;
    const mesh = (this.#idMesh ??= new OffscreenMesh(
      program.geometry,
      new LayerMaterial('id', bindings.uniforms)
    ));
    mesh.geometry = program.geometry;
    mesh.material.configure(this.#adopted.source, {...this.#adopted.spec, isAdditive: false});
    mesh.draw = call => {
      for (const role of new Set(steps.map(step => step.role))) {
        const alike = steps.filter(step => step.role === role);
        program.draw(call, alike, idPasses(model.depth, role), mesh.material);
      }
    };
    return [mesh];
  }

  dispose(): void {
    this.#retireChildren();
    this.program.dispose();
    this.#idMesh?.material.retire(this.#renderer);
    this.#idMesh?.dispose();
  }

  #passesFor(isRaised: boolean): Pass[] {
    const {model, opacity} = this.#context;
    return colorPasses(model.depth, {
      isRaised,
      opacity,
      isAdditive: model.spec?.isAdditive ?? false
    });
  }

  /** Only a transparent object of the host's, which comes after the map, has a use for it. */
  #needsLateDepth({item: {scene}, renderer}: DrawCall): boolean {
    const last = scene && backendOf(renderer).lastTransparentOf(scene);
    return !(last instanceof LayerChild) && !this.#context.model.spec?.isAdditive;
  }

  #createChild(passesOf: (call: DrawCall) => Pass[] | null): LayerChild {
    const context = this.#context;
    const enlist = (): Renderable | null => {
      // A material that is swapped in counts on the layer, which then draws all of its shapes.
      child.material = NO_MATERIAL;
      return swappedMaterialOf(context.layer) ? null : this.enlist();
    };
    const child: LayerChild = new LayerChild(context, enlist, call => {
      const passes = this.program.isFor(call) && passesOf(call);
      const record = passes && context.begin(call);
      if (!record || call.item.geometry !== this.program.geometry) return;
      this.program.draw(call, stepsOf(record.batches(), 'raised'), passes);
    });
    return child;
  }

  #retireChildren(): void {
    for (const child of Object.values(this.#children ?? {})) child.retire();
    this.#children = null;
  }
}

export function stepsOf(batches: readonly Batch[], part: 'ground' | 'raised'): Step[] {
  return batches.map(batch => ({
    lens: batch.lens,
    range: batch[part],
    substitutes: batch.level?.substitutes
  }));
}
