import {Matrix4, type Material, type WebGLRenderer} from 'three';
import type {MeshPart} from '../model/layer-definition.ts';
import {mapOf} from '../scene/tree.ts';
import {repeatGeometry, type RepeatedGeometry} from './batch-geometry.ts';
import type {DrawCall} from './draw-call.ts';
import {OffscreenMesh, type DrawContext, type IdStep} from './drawing.ts';
import {stepsOf} from './element-drawing.ts';
import type {Step} from './element-program.ts';
import {LayerChild} from './layer-child.ts';
import {applyToStandIn, CLEAR_DEPTH, idPasses, SOLID, type Pass} from './passes.ts';
import type {Renderable} from './resting.ts';
import {PARTS} from './stand-in-glsl.ts';
import {StandIns} from './stand-ins.ts';

/** Less than the step from one layer's `renderOrder` to the next. */
const TRANSPARENT_LATER = 2 ** -50;

/** Draws one geometry with its stock material, for all elements of a layer. */
export class PartDrawing {
  readonly part: MeshPart;
  readonly standIns: StandIns;
  readonly #context: DrawContext;
  readonly #geometry: RepeatedGeometry;
  /** One for each place in the frame: to clear the depth behind it, and to be drawn. */
  readonly #children: {clearing: LayerChild | null; drawn: LayerChild};
  readonly #idMeshes: OffscreenMesh<Material>[] = [];
  /** From points relative to the eye: to the scene, and to the view of a light. */
  readonly #toWorld = new Matrix4();
  readonly #toLight = new Matrix4();
  #wasTransparent: boolean;

  constructor({geometry, material}: MeshPart, context: DrawContext, renderer: WebGLRenderer) {
    this.part = {geometry, material};
    this.standIns = new StandIns(PARTS, context.bindings.uniforms, renderer);
    this.#context = context;
    this.#geometry = repeatGeometry(geometry);
    this.#wasTransparent = material.transparent;
    this.#children = {clearing: null, drawn: this.#createChild(SOLID)};
  }

  /** Catches up with the layer and the user's material. */
  prepare(): void {
    const {layer, model} = this.#context;
    const {transparent} = this.part.material;
    const children = this.#children;
    children.drawn.follow(layer.renderOrder + (transparent ? TRANSPARENT_LATER : 0));
    children.drawn.castShadow = layer.castShadow;
    children.drawn.receiveShadow = layer.receiveShadow;
    if (transparent !== this.#wasTransparent) this.#colors.needsUpdate = true;
    this.#wasTransparent = transparent;

    // For all parts before any is drawn, as they hide each other.
    if (!model.depth.isTested && model.depth.isSolid && !model.spec?.isAdditive) {
      (children.clearing ??= this.#createChild(CLEAR_DEPTH)).follow(
        layer.renderOrder - TRANSPARENT_LATER
      );
    } else {
      children.clearing?.retire();
      children.clearing = null;
    }
  }

  /** The meshes that clear the depth for its ids, where that is needed, and that draw them. */
  idMeshes(steps: readonly IdStep[]): OffscreenMesh<Material>[] {
    const material = this.standIns.of(this.part.material, 'id');
    const {depth} = this.#context.model;
    return [true, false].map((isClearing, at) => {
      const mesh = (this.#idMeshes[at] ??= new OffscreenMesh(this.#geometry, material));
      mesh.draw = call => {
        for (const step of steps) {
          const passes = idPasses(depth, step.role).filter(
            pass => (pass === CLEAR_DEPTH) === isClearing
          );
          for (const pass of passes) {
            call.add(material, () => {
              const {colorWrite, depthFunc} = pass.state;
              const depthWrite = pass.state.depthWrite && this.part.material.depthWrite;
              Object.assign(material, {colorWrite, depthFunc, depthWrite});
              return this.#bind(call, step, pass);
            });
          }
        }
      };
      return mesh;
    });
  }

  dispose(): void {
    for (const child of Object.values(this.#children)) child?.retire();
    for (const mesh of this.#idMeshes) mesh.dispose();
    this.standIns.dispose();
    this.#geometry.dispose();
  }

  get #colors(): Material {
    return this.standIns.of(this.part.material, 'color');
  }

  #createChild(pass: Pass): LayerChild {
    const enlist = (): Renderable => {
      if (child.castShadow || child.receiveShadow) this.standIns.lendCasters(child);
      return {geometry: this.#geometry, material: this.#colors};
    };
    const child: LayerChild = new LayerChild(this.#context, enlist, call => this.#draw(call, pass));
    return child;
  }

  #draw(call: DrawCall, pass: Pass): void {
    const {camera, frameCamera} = call.item;
    const isOwn = call.material === this.#colors;
    if (!isOwn && pass === CLEAR_DEPTH) return;
    const material = isOwn || frameCamera ? call.material : this.standIns.forHost(call);
    const record = material && this.#context.begin(call);
    const {model, bindings} = this.#context;
    const {spec} = model;
    if (!record || !spec) return;
    for (const step of stepsOf(record.batches(), 'ground')) {
      call.add(material, () => {
        if (isOwn) applyToStandIn(material, pass, spec);
        const count = this.#bind(call, step, pass);
        // Elements are placed and sized for the frame's camera, but culled and seen by the light's.
        if (frameCamera) {
          bindings.set(
            'strataToView',
            this.#toLight.multiplyMatrices(camera.matrixWorldInverse, this.#toWorld)
          );
        }
        return count;
      });
    }
  }

  #bind({renderer}: DrawCall, {lens, range}: Step, pass: Pass): number {
    const {bindings, layer} = this.#context;
    const map = mapOf(layer);
    const toWorld = this.#toWorld.makeTranslation(lens.copy(0).anchor);
    if (map) toWorld.premultiply(map.planeToLocal).premultiply(layer.matrixWorld);
    bindings.set('strataPass', pass.uniform);
    bindings.set('strataToWorld', toWorld);
    bindings.set('strataToView', lens.toView);
    bindings.set('strataVertices', this.part.geometry.attributes.position.count);
    return bindings.bind(renderer, lens, range, this.#geometry);
  }
}
