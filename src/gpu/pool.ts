import {Box3, type InstancedMesh, type WebGLRenderer} from 'three';
import {MARGIN} from '../model/culler.ts';
import type {ProgramSpec} from '../model/program-spec.ts';
import type {ViewRecord} from '../model/view-record.ts';
import {shallowEqual} from '../props/prop-change.ts';
import {turnsIn} from '../spatial/world-copies.ts';
import {widen} from '../view/lens.ts';
import {Bindings} from './bindings.ts';
import type {DrawCall} from './draw-call.ts';
import {ElementProgram} from './element-program.ts';
import type {Painter} from './painter.ts';
import {colorPasses} from './passes.ts';
import {pooledColumns} from './pooled-columns.ts';
import {programSource, type ProgramSource} from './program-source.ts';
import {swappedMaterialOf} from './resting.ts';

/**
 * A copy of the columns of some small layers, from which those that follow each other are drawn in
 * one call. It never changes: a layer whose data does leaves it, and it is freed with the last.
 */
class Pool {
  readonly bindings = new Bindings();
  readonly program: ElementProgram;
  /** The slot that three has listed last, until it starts to draw. */
  lastListed: PoolSlot | null = null;
  readonly #source: ProgramSource;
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
    this.program = new ElementProgram(this.bindings, renderer);
    this.program.adopt(spec, this.#source);
    this.#slots = painters.length;
  }

  release(): void {
    if (--this.#slots > 0) return;
    for (const buffer of this.#source.buffers.values()) buffer.release();
    this.program.dispose();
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
  /** The slot that draws this one, and the last that its own draw takes along. */
  #head: PoolSlot = this;
  #last: PoolSlot = this;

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
    this.#head.#last = this;
    this.pool.lastListed = this;
    return !joins;
  }

  /** Adds the draws of its layer, and of those that it takes along. */
  draw(call: DrawCall): void {
    const {bindings, program} = this.pool;
    const {model, opacity} = this.#painter;
    const record = this.#painter.recordFor(call, bindings);
    this.pool.lastListed = null;
    if (!record) return;
    for (const [name, value] of Object.entries(this.#uniforms)) bindings.set(name, value);
    const range = {list: null, start: this.#start, count: this.#last.#end - this.#start};
    const lens = call.item.frameCamera ? record.sizingLens : record.lens;
    const turns = record.map.repeat ? this.#turnsIn(record) : [0];
    const steps = turns.map(turn => ({lens: lens.copy(turn), range}));
    const passes = colorPasses(model.depth, {
      isRaised: false,
      opacity,
      isAdditive: model.spec?.isAdditive ?? false
    });
    if (program.isFor(call)) program.draw(call, steps, passes);
    else program.drawShapes(call, steps);
  }

  leave(): void {
    this.#follows = null;
    this.#head = this.#last = this;
    this.pool.release();
  }

  get #uniforms(): ProgramSpec['uniforms'] {
    return this.#painter.sharing?.spec.uniforms ?? {};
  }

  /** The copies of the world that any layer of its draw may be seen on. There is one at least. */
  #turnsIn({lens}: ViewRecord): number[] {
    const bounds = new Box3();
    const reach = {meters: 0, pixels: 0};
    for (
      let slot: PoolSlot | null = this.#last;
      slot;
      slot = slot === this ? null : slot.#follows
    ) {
      const {model} = slot.#painter;
      bounds.union(model.tables.index.bounds);
      reach.meters = Math.max(reach.meters, model.reach.meters ?? 0);
      reach.pixels = Math.max(reach.pixels, model.reach.pixels ?? 0);
    }
    const turns = turnsIn(lens, widen(lens.rect, MARGIN), reach, bounds);
    return turns.length > 0 ? turns : [0];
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
function areListedAlike(one: InstancedMesh, other: InstancedMesh): boolean {
  return (
    one.layers.mask === other.layers.mask &&
    one.castShadow === other.castShadow &&
    one.receiveShadow === other.receiveShadow &&
    swappedMaterialOf(one) === swappedMaterialOf(other) &&
    one.matrixWorld.equals(other.matrixWorld)
  );
}
