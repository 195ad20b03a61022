import {Matrix3, NoBlending, OrthographicCamera, ShaderMaterial, Vector4} from 'three';
import type {InstancedMesh, WebGLRenderer} from 'three';
import type {DrawMode, Field} from '../model/layer-definition.ts';
import type {ProgramSpec} from '../model/program-spec.ts';
import type {ViewRecord} from '../model/view-record.ts';
import {backendOf} from '../renderer/backend.ts';
import type {Lens} from '../view/lens.ts';
import {BatchGeometry, QUAD} from './batch-geometry.ts';
import type {DrawCall} from './draw-call.ts';
import {OffscreenMesh, type DrawContext, type Drawing} from './drawing.ts';
import type {DrawModeWithDrawing, IdStep} from './drawing.ts';
import {ElementDrawing, stepsOf} from './element-drawing.ts';
import {FIELD_FRAGMENT, FIELD_VERTEX, PEAK_FRAGMENT, PEAK_VERTEX} from './field-glsl.ts';
import {FieldTargets} from './field-targets.ts';
import {retireMaterial} from './kept-programs.ts';
import {LayerMaterial} from './layer-material.ts';
import {PAINT} from './passes.ts';
import type {ProgramSource} from './program-source.ts';
import type {Renderable} from './resting.ts';

/** Up to this many views keep their sums from frame to frame. More take turns. */
const MAX_VIEWS = 4;

interface Sums {
  targets: FieldTargets;
  /** What they were summed for. */
  lens: Lens | null;
  inputs: unknown[];
}

/** Sums the alpha of all elements, and shows the sum in their place. */
export function drawAsField(field: Field): DrawMode {
  const mode: DrawModeWithDrawing = {kind: 'field', Drawing: FieldDrawing, field};
  return mode;
}

/** Sums elements into a float target just before the layer's own draw, which then shows the sums. */
class FieldDrawing implements Drawing {
  readonly #quad: {geometry: BatchGeometry; material: LayerMaterial};
  readonly #context: DrawContext;
  readonly #renderer: WebGLRenderer;
  readonly #elements: ElementDrawing;
  readonly #sumMesh: OffscreenMesh<LayerMaterial>;
  readonly #peakMesh: OffscreenMesh<ShaderMaterial>;
  /** Shaders take the view from the lens. This only tells three where clipping planes are. */
  readonly #camera = Object.assign(new OrthographicCamera(), {matrixWorldAutoUpdate: false});
  /** The one that was drawn longest ago comes first. */
  readonly #sums = new Map<object, Sums>();

  constructor(context: DrawContext, renderer: WebGLRenderer) {
    const geometry = BatchGeometry.acquire(QUAD, renderer);
    this.#quad = {geometry, material: new LayerMaterial('color', context.bindings.uniforms)};
    this.#context = context;
    this.#renderer = renderer;
    this.#elements = new ElementDrawing(context, renderer, 'sum');
    this.#sumMesh = new OffscreenMesh(geometry, this.#elements.program.material);
    this.#sumMesh.onAfterRender = () => context.check(renderer, this.#sumMesh.material);
    const peakMaterial = new ShaderMaterial({
      uniforms: {sums: {value: null}},
      vertexShader: PEAK_VERTEX,
      fragmentShader: PEAK_FRAGMENT,
      blending: NoBlending
    });
    this.#peakMesh = new OffscreenMesh(geometry, peakMaterial);
    this.#peakMesh.draw = call => call.add(peakMaterial, () => geometry.fit(1));
  }

  adopt(spec: ProgramSpec, source: ProgramSource): void {
    this.#elements.adopt(spec, source);
    this.#sumMesh.geometry = this.#elements.program.geometry;
    const fragment = [source.common, spec.shader.mode?.field?.paint, FIELD_FRAGMENT].join('\n');
    this.#quad.material.setShaders(FIELD_VERTEX, fragment, spec);
  }

  enlist(): Renderable {
    this.#quad.material.setShaded(this.#context.layer.receiveShadow);
    return this.#quad;
  }

  /** A field has no shapes for a shadow map, or for a pass of the host's. */
  draw(call: DrawCall, record: ViewRecord): void {
    const {material} = this.#quad;
    if (call.material === material) call.add(material, () => this.#bind(call.renderer, record));
  }

  #bind(renderer: WebGLRenderer, record: ViewRecord): number {
    const {lens} = record;
    const {bindings, model} = this.#context;
    const field = model.spec?.shader.mode?.field;
    if (!field || !(lens.rect.width * lens.rect.height > 0)) return 0;
    const sums = this.#sumsFor(record.view.key);
    const {targets} = sums;
    bindings.set('strataViewShare', targets.viewShare);
    bindings.set('strataGround', groundOnScreen(lens));

    const planes = JSON.stringify(renderer.clippingPlanes);
    const inputs = [
      model.spec,
      model.emphasis.highlightedIndex,
      backendOf(renderer).generation,
      planes,
      record.map.repeat
    ];
    if (!lens.equals(sums.lens) || inputs.some((input, at) => input !== sums.inputs[at])) {
      try {
        this.#sum(renderer, record, field, targets);
      } catch (thrown) {
        model.fail(thrown);
        return 0;
      }
      Object.assign(sums, {lens, inputs});
    }

    bindings.set('strataSums', targets.levels[0].texture);
    bindings.set('strataPeak', targets.levels.at(-1)?.texture);
    bindings.setLens(lens);
    return this.#quad.geometry.fit(1);
  }

  idMeshes(steps: readonly IdStep[]): InstancedMesh[] {
    this.#context.bindings.set('strataGround', groundOnScreen(steps[0].lens));
    return this.#elements.idMeshes(steps);
  }

  dispose(): void {
    for (const {targets} of this.#sums.values()) targets.dispose();
    this.#elements.dispose();
    this.#sumMesh.dispose();
    this.#peakMesh.material.uniforms = {};
    retireMaterial(this.#peakMesh.material, this.#renderer);
    this.#peakMesh.dispose();
    this.#quad.material.retire(this.#renderer);
    this.#quad.geometry.release();
  }

  #sumsFor(view: object): Sums {
    const all = this.#sums;
    const [oldest] = all.keys();
    const owner = all.has(view) || all.size < MAX_VIEWS ? view : oldest;
    const sums = all.get(owner) ?? {targets: new FieldTargets(), lens: null, inputs: []};
    all.delete(owner);
    all.set(view, sums);
    return sums;
  }

  #sum(renderer: WebGLRenderer, record: ViewRecord, field: Field, targets: FieldTargets): void {
    const backend = backendOf(renderer);
    targets.fit(renderer, record.lens, field, this.#context.model.emphasis.isUsed);
    const {levels, margin} = targets;
    this.#camera.matrixWorldInverse.copy(record.view.camera.matrixWorldInverse);
    const steps = stepsOf(record.batches(margin), 'ground');
    this.#sumMesh.draw = call => this.#elements.program.draw(call, steps, [PAINT]);
    backend.renderOffscreen(levels[0], this.#sumMesh, this.#camera);

    for (let at = 1; at < levels.length; at++) {
      this.#peakMesh.material.uniforms.sums.value = levels[at - 1].texture;
      backend.renderOffscreen(levels[at], this.#peakMesh, this.#camera);
    }
  }
}

/** See `strataGround` in the shader. All three are linear across the screen. */
function groundOnScreen({toClip, anchor, rowDepth}: Lens): Matrix3 {
  const basis = [new Vector4(1, 0, 0, 0), new Vector4(0, 0, 1, 0), new Vector4(0, -anchor.y, 0, 1)];
  const clips = basis.map(point => point.clone().applyMatrix4(toClip));
  const toScreen = new Matrix3().fromArray(clips.flatMap(({x, y, w}) => [x, y, w]));
  return new Matrix3()
    .fromArray(basis.flatMap((point, at) => [clips[at].z, point.w, point.dot(rowDepth)]))
    .multiply(toScreen.invert());
}
