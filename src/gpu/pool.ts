import type {Camera, Object3D, WebGLRenderer} from 'three';
import type {ProgramSpec} from '../model/program-spec.ts';
import {shallowEqual} from '../props/prop-change.ts';
import {drawingView} from '../view/drawing-view.ts';
import {BatchGeometry, QUAD} from './batch-geometry.ts';
import {Bindings} from './bindings.ts';
import {LayerMaterial} from './layer-material.ts';
import type {Painter} from './painter.ts';
import {pooledColumns} from './pooled-columns.ts';
import {programSource, type ProgramSource} from './program-source.ts';

/**
 * A copy of the columns of some small layers, from which those that follow each other are drawn in
 * one call. It never changes: a layer whose data does leaves it, and it is freed with the last.
 */
class Pool {
  readonly bindings = new Bindings();
  readonly renderable: {geometry: BatchGeometry; material: LayerMaterial};
  /** The slot that three has listed last, until it starts to draw. */
  lastListed: PoolSlot | null = null;
  readonly #source: ProgramSource;
  readonly #renderer: WebGLRenderer;
  #slots: number;

  constructor(painters: readonly Painter[], spec: ProgramSpec, renderer: WebGLRenderer) {
    const models = painters.map(({model}) => model);
    const hasFaults = models.some(({tables}) => tables.rows.faults.max > 0);
    this.#source = programSource({
      ...spec,
      columns: pooledColumns(models),
      features: {...spec.features, STRATA_FAULTS: hasFaults}
    });
    this.bindings.adopt(renderer, this.#source, spec.uniforms);
    const material = new LayerMaterial('color', this.bindings.uniforms);
    material.configure(this.#source, spec.shader.solid ?? false);
    this.renderable = {
      geometry: BatchGeometry.acquire(spec.shader.triangles ?? QUAD, renderer),
      material
    };
    this.#renderer = renderer;
    this.#slots = painters.length;
  }

  release(): void {
    if (--this.#slots > 0) return;
    for (const buffer of this.#source.buffers.values()) buffer.release();
    const {geometry, material} = this.renderable;
    geometry.release();
    material.retire(this.#renderer);
  }
}

/** A layer's range of a pool. */
export class PoolSlot {
  readonly pool: Pool;
  /** The version of the layer's tables that was copied. */
  readonly version: number;
  readonly #painter: Painter;
  readonly #start: number;
  readonly #end: number;
  /** The slot whose draw this one can lengthen, in the frame that is prepared. */
  #follows: PoolSlot | null = null;
  /** The two sets of uniforms that were last compared, and whether they were equal. */
  #compared: [before: object, own: object, areEqual: boolean] | null = null;
  /** The slot that draws this one, and where its own draw ends. */
  #head: PoolSlot = this;
  #drawEnd = 0;

  /** Makes a pool for some layers that have the program of `spec`, and returns their slots. */
  static pool(
    painters: readonly Painter[],
    spec: ProgramSpec,
    renderer: WebGLRenderer
  ): PoolSlot[] {
    const pool = new Pool(painters, spec, renderer);
    let end = 0;
    return painters.map(painter => new PoolSlot(pool, painter, end, (end += painter.model.count)));
  }

  private constructor(pool: Pool, painter: Painter, start: number, end: number) {
    this.pool = pool;
    this.version = painter.model.tables.version;
    this.#painter = painter;
    this.#start = start;
    this.#end = end;
  }

  /** Notes the slot of the layer that is drawn just before, if it has one. */
  follow(before: PoolSlot | null): void {
    const isNext =
      before?.pool === this.pool &&
      before.#end === this.#start &&
      before.#painter.opacity === this.#painter.opacity;
    this.pool.lastListed = null;
    this.#follows = isNext && this.#hasUniformsOf(before) ? before : null;
  }

  /**
   * Called as three lists what it will draw: only then is it certain which layers those are, and
   * where. Returns false if the draw of an earlier layer takes this one along.
   */
  enlist(): boolean {
    const before = this.#follows;
    const joins =
      before !== null &&
      before === this.pool.lastListed &&
      areListedAlike(before.#painter.layer, this.#painter.layer);
    this.#head = joins ? before.#head : this;
    this.#head.#drawEnd = this.#end;
    this.pool.lastListed = this;
    return !joins;
  }

  /** Binds all that its draw needs. Returns the number of instances. */
  draw(renderer: WebGLRenderer, camera: Camera): number {
    const {bindings, renderable} = this.pool;
    const lens = this.#painter.recordFor(drawingView(renderer, camera), bindings)?.lens;
    this.pool.lastListed = null;
    if (!lens) return 0;
    for (const [name, value] of Object.entries(this.#uniforms)) bindings.set(name, value);
    renderable.material.uniformsNeedUpdate = true;
    const range = {list: null, start: this.#start, count: this.#drawEnd - this.#start};
    return bindings.bind(renderer, lens, range, renderable.geometry);
  }

  leave(): void {
    this.#follows = null;
    this.#head = this;
    this.pool.release();
  }

  get #uniforms(): ProgramSpec['uniforms'] {
    return this.#painter.sharing?.spec.uniforms ?? {};
  }

  #hasUniformsOf(other: PoolSlot): boolean {
    const before = other.#uniforms;
    const own = this.#uniforms;
    if (this.#compared?.[0] !== before || this.#compared[1] !== own) {
      const areEqual = Object.keys(own).every(name => shallowEqual(own[name], before[name]));
      this.#compared = [before, own, areEqual];
    }
    return this.#compared[2];
  }
}

/**
 * Shadows and mirrors list the scene again before a frame is drawn, and a stereo camera's eyes have
 * masks of their own. Each must take all of a draw's layers, or none.
 */
function areListedAlike(one: Object3D, other: Object3D): boolean {
  return (
    one.layers.mask === other.layers.mask &&
    one.castShadow === other.castShadow &&
    one.receiveShadow === other.receiveShadow &&
    one.matrixWorld.equals(other.matrixWorld)
  );
}
