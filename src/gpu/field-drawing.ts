import {Matrix3, NoBlending, OrthographicCamera, ShaderMaterial, Vector4} from 'three';
import type {Camera, InstancedMesh, WebGLRenderer} from 'three';
import type {DrawMode, Field} from '../model/layer-definition.ts';
import type {Lens} from '../view/lens.ts';
import {BatchGeometry, QUAD} from './batch-geometry.ts';
import {passMesh, type Drawing, type DrawContext} from './drawing.ts';
import {ElementDrawing} from './element-drawing.ts';
import {FIELD_FRAGMENT, FIELD_VERTEX, PEAK_FRAGMENT, PEAK_VERTEX} from './field-glsl.ts';
import {FieldTargets} from './field-targets.ts';
import type {ElementRange} from './index-list.ts';
import {LayerMaterial} from './layer-material.ts';
import {renderOffscreen} from './offscreen.ts';
import type {ProgramSource, ProgramSpec} from './program-source.ts';

/** Up to this many cameras keep their sums from frame to frame. More take turns. */
const MAX_CAMERAS = 4;

interface Sums {
  targets: FieldTargets;
  /** What they were summed for. */
  lens: Lens | null;
  inputs: unknown[];
}

/** Sums the alpha of all elements, and shows the sum in their place. */
export function drawAsField(field: Field): DrawMode {
  return {kind: 'field', Drawing: FieldDrawing, field};
}

/** Sums elements into a float target just before the layer's own draw, which then shows the sums. */
class FieldDrawing implements Drawing {
  readonly renderable: {geometry: BatchGeometry; material: LayerMaterial};
  readonly #context: DrawContext;
  readonly #elements: ElementDrawing;
  readonly #sumMesh: InstancedMesh<BatchGeometry, LayerMaterial>;
  readonly #peakMesh: InstancedMesh<BatchGeometry, ShaderMaterial>;
  /** Shaders take the view from the lens. This only tells three where clipping planes are. */
  readonly #camera = Object.assign(new OrthographicCamera(), {matrixWorldAutoUpdate: false});
  /** The one that was drawn longest ago comes first. */
  readonly #sums = new Map<Camera, Sums>();

  constructor(context: DrawContext, renderer: WebGLRenderer) {
    const geometry = BatchGeometry.acquire(QUAD, renderer);
    this.renderable = {geometry, material: new LayerMaterial('color', context.bindings.uniforms)};
    this.#context = context;
    this.#elements = new ElementDrawing(context, renderer, 'sum');
    this.#sumMesh = passMesh(geometry, this.#elements.renderable.material);
    context.watch(this.#sumMesh);
    const peakMaterial = new ShaderMaterial({
      uniforms: {sums: {value: null}},
      vertexShader: PEAK_VERTEX,
      fragmentShader: PEAK_FRAGMENT,
      blending: NoBlending
    });
    this.#peakMesh = Object.assign(passMesh(geometry, peakMaterial), {count: 1});
  }

  adopt(spec: ProgramSpec, source: ProgramSource, renderer: WebGLRenderer): void {
    this.#elements.adopt(spec, source, renderer);
    this.#sumMesh.geometry = this.#elements.renderable.geometry;
    const fragment = [source.common, spec.shader.mode?.field?.paint, FIELD_FRAGMENT].join('\n');
    this.renderable.material.setShaders(FIELD_VERTEX, fragment, false);
  }

  draw(renderer: WebGLRenderer, camera: Camera, lens: Lens): number {
    const {bindings, model} = this.#context;
    const field = model.spec?.shader.mode?.field;
    if (!field || !(lens.rect.width * lens.rect.height > 0)) return 0;
    const sums = this.#sumsFor(camera);
    const {targets} = sums;
    bindings.set('strataViewShare', targets.viewShare);
    bindings.set('strataGround', groundOnScreen(lens));
    bindings.set('pixelRatio', lens.pixelRatio);

    // A renderer has new `properties` once its context is restored, and its targets are empty then.
    const planes = JSON.stringify(renderer.clippingPlanes);
    const inputs = [model.spec, model.emphasis.highlightedIndex, renderer.properties, planes];
    if (!lens.equals(sums.lens) || inputs.some((input, at) => input !== sums.inputs[at])) {
      try {
        this.#sum(renderer, camera, lens, field, targets);
      } catch (thrown) {
        model.fail(thrown);
        return 0;
      }
      Object.assign(sums, {lens, inputs});
    }

    bindings.set('strataSums', targets.levels[0].texture);
    bindings.set('strataPeak', targets.levels.at(-1)?.texture);
    this.renderable.material.uniformsNeedUpdate = true;
    return this.renderable.geometry.fit(1);
  }

  idMeshes(lens: Lens, range: ElementRange): InstancedMesh[] {
    return this.#elements.idMeshes(lens, range);
  }

  dispose(): void {
    for (const {targets} of this.#sums.values()) targets.dispose();
    this.#elements.dispose();
    this.#sumMesh.dispose();
    this.#peakMesh.material.dispose();
    this.#peakMesh.dispose();
    this.renderable.material.dispose();
    this.renderable.geometry.release();
  }

  #sumsFor(camera: Camera): Sums {
    const all = this.#sums;
    const [oldest] = all.keys();
    const owner = all.has(camera) || all.size < MAX_CAMERAS ? camera : oldest;
    const sums = all.get(owner) ?? {targets: new FieldTargets(), lens: null, inputs: []};
    all.delete(owner);
    all.set(camera, sums);
    return sums;
  }

  #sum(
    renderer: WebGLRenderer,
    camera: Camera,
    lens: Lens,
    field: Field,
    targets: FieldTargets
  ): void {
    targets.fit(renderer, lens, field, this.#context.model.emphasis.isUsed);
    const {levels, margin} = targets;
    this.#camera.matrixWorldInverse.copy(camera.matrixWorldInverse);
    this.#sumMesh.count = this.#elements.draw(renderer, camera, lens, margin);
    renderOffscreen(renderer, levels[0], this.#sumMesh, this.#camera);

    this.#peakMesh.geometry.fit(1);
    for (let at = 1; at < levels.length; at++) {
      this.#peakMesh.material.uniforms.sums.value = levels[at - 1].texture;
      renderOffscreen(renderer, levels[at], this.#peakMesh, this.#camera);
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
