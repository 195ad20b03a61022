import type {MapRoot} from '../scene/map-root.ts';
import {Lens, type View} from '../view/lens.ts';
import {Shape} from '../view/shape.ts';
import {Culler} from './culler.ts';
import type {ElementRange} from './index-list.ts';
import type {LayerModel} from './layer-model.ts';
import type {Level, LevelChoice} from './levels.ts';

/** Beyond this many views, the record of the one that was used longest ago goes. */
const MAX_VIEWS = 16;

/** What one view of a layer comes to. Each part is worked out again only when its inputs change. */
export class ViewRecord {
  view!: View;
  map!: MapRoot;
  /** The level of detail that it draws, which `Levels` keeps up. */
  levelChoice: LevelChoice | null = null;
  readonly #model: LayerModel;
  #culler: Culler | null = null;
  #choice: {lens: Lens; spec: object; elements: number[] | null} | null = null;

  constructor(model: LayerModel) {
    this.#model = model;
  }

  get lens(): Lens {
    return Lens.of(this.view, this.#model.matrixWorld, this.map);
  }

  /** The lens that sizes pixels. For a light's shadow map, it is that of the frame's camera. */
  get sizingLens(): Lens {
    return Lens.of(this.view.sizedAs ?? this.view, this.#model.matrixWorld, this.map);
  }

  /** The elements of the rows that the layer chooses for the view, or null if it takes all. */
  choose(): readonly number[] | null {
    const model = this.#model;
    const {definition, tables, spec} = model;
    if (!model.choosesRows || !spec) return null;
    const {key, sizedAs} = this.view;
    if (sizedAs && sizedAs.key !== key) return model.views.of(sizedAs, this.map).choose();

    const lens = this.sizingLens;
    if (this.#choice?.spec === spec && lens.equals(this.#choice.lens)) return this.#choice.elements;
    try {
      const rows = definition.chooseRows?.({
        view: key,
        shape: new Shape(lens, () => {}),
        rect: lens.rect,
        pixelRatio: lens.pixelRatio,
        rowCount: tables.rows.count,
        isShown: row => model.isShown(row)
      });
      this.#choice = {lens, spec, elements: rows ? tables.elementsOf(rows) : null};
      return this.#choice.elements;
    } catch (thrown) {
      model.fail(thrown);
      return [];
    }
  }

  /** The elements to draw, of a level or of the layer. `margin` widens the view, in CSS pixels. */
  cull(level: Level | null = null, margin = 0): ElementRange {
    const model = this.#model;
    const culler = (this.#culler ??= new Culler());
    const chosen = this.choose();
    if (chosen) return culler.list(chosen);
    const elements = level ?? model.tables;
    const all = {list: null, start: 0, count: model.count && elements.count};
    const {key, sizedAs} = this.view;
    const isSizedApart = sizedAs !== undefined && sizedAs.key !== key;
    // A reach in another view's pixels means nothing to this one.
    if (all.count === 0 || (isSizedApart && model.reach.pixels)) return all;
    const reach = isSizedApart ? {meters: model.reach.meters} : model.reach;
    return culler.cull(elements, this.lens, reach, margin);
  }

  dispose(): void {
    this.#culler?.dispose();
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
