import {
  InstancedMesh,
  Sphere,
  UniformsLib,
  UniformsUtils,
  type Camera,
  type IUniform,
  type WebGLRenderer
} from 'three';
import type {AnyTexelBuffer} from '../columns/column.ts';
import type {LayerModel} from '../layer/layer-model.ts';
import type {Layer} from '../layer/layer.ts';
import type {MapRoot} from '../scene/map-root.ts';
import {drawingView} from '../viewport/drawing-view.ts';
import {Lens, type View} from '../viewport/lens.ts';
import type {Viewport} from '../viewport/viewport.ts';
import {BatchGeometry, QUAD} from './batch-geometry.ts';
import {Culler} from './culler.ts';
import type {Stretch} from './index-list.ts';
import {LayerMaterial} from './layer-material.ts';
import {lensUniforms} from './lens-uniforms.ts';
import {programSource, type ProgramSource, type ProgramSpec} from './program-source.ts';

/** One layer's part in an id pass. Its elements get the ids from `stretch.start + 1` on. */
export interface IdDraw {
  map: MapRoot;
  view: View;
  stretch: Stretch;
  /** See `minHalfWidth` in the shaders. */
  minHalfWidth: number;
}

/** The GPU side of a layer: its geometry, its two materials, and what is bound for each draw. */
export class Painter {
  readonly #layer: Layer;
  readonly #model: LayerModel;
  readonly #culler: Culler;
  readonly #uniforms: Record<string, IUniform> = UniformsUtils.clone(UniformsLib.fog);
  readonly #material = new LayerMaterial('color', this.#uniforms);
  readonly #batch = [0, 0, 0, 0];
  /** Stands in for the layer in the id pass, which draws a scene of its own. */
  #idMesh: InstancedMesh<BatchGeometry, LayerMaterial> | null = null;
  #geometry: BatchGeometry | null = null;
  #spec: ProgramSpec | null = null;
  #source: ProgramSource | null = null;
  #textures: [IUniform, AnyTexelBuffer][] = [];
  #map: MapRoot | null = null;
  #opacity = 0;

  constructor(layer: Layer, model: LayerModel) {
    this.#layer = layer;
    this.#model = model;
    this.#culler = new Culler(model);
  }

  get hasWork(): boolean {
    return this.#opacity > 0 && this.#model.count > 0;
  }

  /** Dresses the layer for the next frame. */
  prepare({map, renderer}: Viewport, opacity: number): void {
    this.#map = map;
    this.#opacity = opacity;
    this.#catchUp(renderer);
  }

  /** Binds all that the layer's draw needs, for any camera. Returns the number of instances. */
  draw(renderer: WebGLRenderer, camera: Camera): number {
    const geometry = this.#geometry;
    // A query since `prepare` may have changed the model. Only other triangles are too late now.
    if (!this.#map || !this.#catchUp(renderer) || geometry !== this.#geometry) return 0;
    const lens = Lens.of(drawingView(renderer, camera), this.#layer.matrixWorld, this.#map);
    this.#set('strataOpacity', this.#opacity);
    this.#set('strataHighlighted', this.#model.emphasis.highlightedIndex);
    this.#set('minHalfWidth', 0);
    this.#material.uniformsNeedUpdate = true;
    return this.#bind(renderer, lens, this.#culler.cull(lens));
  }

  /** A mesh that draws the ids of some elements, or null if the layer can't be drawn. */
  idMesh(renderer: WebGLRenderer, draw: IdDraw): InstancedMesh | null {
    if (!this.#catchUp(renderer) || !this.#geometry || !this.#source) return null;
    const mesh = (this.#idMesh ??= this.#createIdMesh(this.#geometry));
    mesh.geometry = this.#geometry;
    mesh.material.configure(this.#source, this.#material.depthWrite);
    mesh.matrixWorld.copy(this.#layer.matrixWorld);
    mesh.onBeforeRender = () => {
      this.#set('minHalfWidth', draw.minHalfWidth);
      mesh.count = this.#bind(
        renderer,
        Lens.of(draw.view, mesh.matrixWorld, draw.map),
        draw.stretch
      );
    };
    return mesh;
  }

  dispose(): void {
    this.#culler.dispose();
    this.#material.dispose();
    this.#idMesh?.material.dispose();
    this.#idMesh?.dispose();
    this.#geometry?.release();
  }

  /** Follows the model's program and uniforms. Returns whether there is anything to draw with. */
  #catchUp(renderer: WebGLRenderer): boolean {
    const model = this.#model;
    if (model.spec && model.spec !== this.#spec) {
      try {
        this.#adopt(model.spec, renderer);
      } catch (thrown) {
        model.fail(thrown);
      }
    }
    return model.spec !== null;
  }

  #adopt(spec: ProgramSpec, renderer: WebGLRenderer): void {
    const source = programSource(spec);
    this.#textures = [];
    for (const [name, buffer] of source.buffers) {
      buffer.checkSize(renderer);
      const uniform = this.#set(name, null);
      if (buffer.isShared) buffer.bind(uniform, renderer);
      else this.#textures.push([uniform, buffer]);
    }
    for (const [name, value] of Object.entries(spec.uniforms)) this.#set(name, value);
    this.#material.configure(source, spec.shader.solid ?? false);

    const geometry = BatchGeometry.acquire(spec.shader.triangles ?? QUAD);
    this.#geometry?.release();
    this.#layer.geometry = this.#geometry = geometry;
    this.#layer.material = this.#material;
    this.#source = source;
    this.#spec = spec;
  }

  #bind(renderer: WebGLRenderer, lens: Lens, {list, start, count}: Stretch): number {
    const size = count > 0 ? (this.#geometry?.fit(count) ?? 0) : 0;
    // Also with nothing to draw, as three sets every uniform before it looks at the count.
    for (const [name, value] of lensUniforms(lens)) this.#set(name, value);
    for (const [uniform, buffer] of this.#textures) buffer.bind(uniform, renderer);
    const listUniform = this.#set('strataListData', null);
    if (count > 0) list?.buffer.bind(listUniform, renderer);

    const batch = this.#batch;
    batch[0] = size;
    batch[1] = count;
    batch[2] = list ? start : -1;
    batch[3] = start + 1;
    this.#set('strataBatch', batch);
    return size && Math.ceil(count / size);
  }

  #set(name: string, value: unknown): IUniform {
    const uniform = (this.#uniforms[name] ??= {value});
    uniform.value = value;
    return uniform;
  }

  #createIdMesh(geometry: BatchGeometry): InstancedMesh<BatchGeometry, LayerMaterial> {
    const mesh = new InstancedMesh(geometry, new LayerMaterial('id', this.#uniforms), 0);
    mesh.frustumCulled = false;
    mesh.boundingSphere = new Sphere();
    return mesh;
  }
}
