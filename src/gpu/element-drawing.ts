import type {InstancedMesh, WebGLRenderer} from 'three';
import type {ProgramSpec} from '../model/program-spec.ts';
import type {Batch, ViewRecord} from '../model/view-record.ts';
import {backendOf} from '../renderer/backend.ts';
import {isLayer} from '../scene/any-layer.ts';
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
import {colorPasses, FAINT, idPasses, LATE_DEPTH, PAINT, type Pass} from './passes.ts';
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
      raised: this.#createChild(call =>
        this.#isFaint && hostFollows(call) ? null : this.#passesFor(true)
      ),
      lateDepth: this.#createChild(call =>
        hostFollows(call) ? [this.#isFaint ? PAINT : LATE_DEPTH] : null
      )
    });
    raised.follow(orders.raised);
    // Layers have the numbers from -1 to 0, and the host's objects mostly 0.
    lateDepth.follow(this.#isFaint ? 1 + orders.raised : orders.lateDepth);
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

  get #isFaint(): boolean {
    const {model, opacity} = this.#context;
    return Boolean(model.spec?.isAdditive) || opacity * model.depth.maxAlpha < FAINT;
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

/** Whether a transparent object of the host's, such as water, is drawn after the map. */
function hostFollows({item: {scene}, renderer}: DrawCall): boolean {
  const last =
    scene && backendOf(renderer).lastTransparentOf(scene, mesh => !(mesh instanceof LayerChild));
  return Boolean(last && !isLayer(last));
}

export function stepsOf(batches: readonly Batch[], part: 'ground' | 'raised'): Step[] {
  return batches.map(batch => ({
    lens: batch.lens,
    range: batch[part],
    substitutes: batch.level?.substitutes
  }));
}
