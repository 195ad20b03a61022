import type {MapRoot} from '../scene/map-root.ts';
import {turnsIn} from '../spatial/world-copies.ts';
import {Lens, widen, type Rect, type View} from '../view/lens.ts';
import {Culler, MARGIN, type Visible} from './culler.ts';
import type {LayerModel} from './layer-model.ts';
import type {Level, LevelChoice} from './levels.ts';
import {chooseTogether, isCurrent, type Chosen} from './row-choice.ts';
import {RowFades} from './row-fades.ts';

/** Beyond this many views, the record of the one that was used longest ago goes. */
const MAX_VIEWS = 16;
const ONE_WORLD = [0];

/** What a view draws on one copy of the world. */
export interface Batch extends Visible {
  /** What the shaders work with: for a shadow map, the lens of the frame's camera. */
  lens: Lens;
  level: Level | null;
}

/** What one view of a layer comes to. Each part is worked out again only when its inputs change. */
export class ViewRecord {
  readonly model: LayerModel;
  view!: View;
  map!: MapRoot;
  chosen: Chosen | null = null;
  /** The level of detail that it draws, which `Levels` keeps up. */
  levelChoice: LevelChoice | null = null;
  /** For each copy of the world, by its turn. */
  readonly #cullers = new Map<number, Culler>();
  /** The elements of the chosen rows, by turn. */
  readonly #elements = new Map<number, number[]>();
  #fades: RowFades | null = null;
  /** The layer's `peers` when the choice was last found to hold. Each frame links them anew. */
  #peers: readonly LayerModel[] | null = null;

  constructor(model: LayerModel) {
    this.model = model;
  }

  get lens(): Lens {
    return Lens.of(this.view, this.model.matrixWorld, this.map);
  }

  /** The lens that sizes pixels and chooses rows. For a shadow map, it is that of the frame's camera. */
  get sizingLens(): Lens {
    return Lens.of(this.view.sizedAs ?? this.view, this.model.matrixWorld, this.map);
  }

  /** The copies of the world on which the layer may touch a part of the screen. */
  turnsIn(rect: Rect, lens = this.lens): readonly number[] {
    const {reach, tables} = this.model;
    return this.map.repeat
      ? turnsIn(lens, widen(rect, MARGIN), reach, tables.index.bounds)
      : ONE_WORLD;
  }

  /** Brings the choice of rows up to date. Returns the record that holds it. */
  choose(): ViewRecord {
    const {model, map} = this;
    if (!model.choosesRows || !model.spec) return this;
    if (this.#isSizedApart) return model.views.of(this.view.sizedAs as View, map).choose();
    const {peers} = model;
    if (peers === this.#peers && isCurrent(this)) return this;
    const members = peers.filter(peer => peer.count > 0 && peer.choiceGroup === model.choiceGroup);
    const isMember = model.choiceGroup !== null && members.includes(model);
    chooseTogether(isMember ? members : [model], this.view, map);
    for (const member of isMember ? members : [model])
      member.views.of(this.view, map).#peers = member.peers;
    return this;
  }

  accept(chosen: Chosen): void {
    const {model, view} = this;
    this.chosen = chosen;
    this.#elements.clear();
    // Another camera, such as a mirror's, has no update in which a fade could go on.
    if (model.choiceGroup === null || view.key === view.camera) return this.#fades?.stop();
    const rows = new Set([...chosen.rows.values()].flatMap(each => each ?? []));
    (this.#fades ??= new RowFades()).show(rows, model.tables.source, this.map.tweens);
  }

  /** The elements that the layer chooses on a copy of the world, or null if it takes all. */
  chosenOn(turn: number): readonly number[] | null {
    if (!this.model.choosesRows) return null;
    const holder = this.choose();
    const rows = holder.chosen?.rows.get(turn);
    if (rows === null) return null;
    const elements = holder.#elements.get(turn) ?? this.model.tables.elementsOf(rows ?? []);
    holder.#elements.set(turn, elements);
    return elements;
  }

  /** What to draw. It is never empty, though its ranges may be. `margin` widens the view, in CSS pixels. */
  batches(margin = 0): Batch[] {
    const {model, lens} = this;
    const found = this.turnsIn(widen(lens.rect, margin), lens);
    const turns = found.length > 0 ? found : ONE_WORLD;
    for (const [turn, culler] of this.#cullers) {
      if (!turns.includes(turn) && this.#cullers.delete(turn)) culler.dispose();
    }
    const isApart = this.#isSizedApart;
    const level = isApart ? null : model.levels.choose(this);
    const drawnWith = isApart ? this.sizingLens : lens;
    return turns.map(turn => ({
      ...this.#visibleOn(lens.copy(turn), level, margin),
      lens: drawnWith.copy(turn),
      level
    }));
  }

  get #isSizedApart(): boolean {
    return (this.view.sizedAs?.key ?? this.view.key) !== this.view.key;
  }

  #visibleOn(lens: Lens, level: Level | null, margin: number): Visible {
    const {model} = this;
    const {tables, depth} = model;
    const culler = this.#cullers.get(lens.turn) ?? new Culler();
    this.#cullers.set(lens.turn, culler);
    const chosen = this.chosenOn(lens.turn);
    if (model.count === 0) return culler.list([], null);
    const fades = this.#fades;
    if (chosen && fades?.isRunning) {
      const leaving = tables.elementsOf(fades.leaving.filter(row => row < tables.rows.count));
      const now = performance.now();
      const all = [...chosen, ...leaving].sort((a, b) => a - b);
      return culler.list(all, depth.orderOf(), element =>
        fades.fadedOf(tables.rowOf(element), now)
      );
    }
    if (chosen) return culler.list(chosen, depth.orderOf());

    const {meters, pixels} = model.reach;
    // A reach in another view's pixels means nothing to this one.
    const reach = this.#isSizedApart ? (pixels ? null : {meters}) : model.reach;
    const elements = level ?? tables;
    return culler.cull(elements, depth.orderOf(elements), {lens, reach, margin});
  }

  dispose(): void {
    for (const culler of this.#cullers.values()) culler.dispose();
    this.#fades?.stop();
  }
}

/** A layer's records, one for each view that it is drawn or queried in. */
export class ViewRecords {
  readonly #model: LayerModel;
  /** The one that was used longest ago comes first. */
  readonly #records = new Map<object, ViewRecord>();
  #latest: object | null = null;

  constructor(model: LayerModel) {
    this.#model = model;
  }

  of(view: View, map: MapRoot): ViewRecord {
    const records = this.#records;
    const record = records.get(view.key) ?? new ViewRecord(this.#model);
    if (view.key !== this.#latest) {
      records.delete((this.#latest = view.key));
      const [[oldest, evicted]] = records.set(view.key, record);
      if (records.size > MAX_VIEWS && records.delete(oldest)) evicted.dispose();
    }
    record.view = view;
    record.map = map;
    return record;
  }

  clear(): void {
    for (const record of this.#records.values()) record.dispose();
    this.#records.clear();
    this.#latest = null;
  }
}
