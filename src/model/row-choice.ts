import {shallowEqual} from '../props/prop-change.ts';
import type {MapRoot} from '../scene/map-root.ts';
import type {Lens, View} from '../view/lens.ts';
import {Shape} from '../view/shape.ts';
import type {RowChoice} from './layer-definition.ts';
import type {LayerModel} from './layer-model.ts';
import type {ViewRecord} from './view-record.ts';

/** The rows that a layer has chosen for a view, and what for. */
export interface Chosen {
  lens: Lens;
  spec: object | null;
  repeat: boolean;
  /** False for a query before the first frame, when there was nothing to draw glyphs for. */
  hadRenderer: boolean;
  /** The layers that chose together. */
  members: readonly LayerModel[];
  /** For each copy of the world, by its turn. Null is all rows. */
  rows: Map<number, readonly number[] | null>;
}

/** Tells each of some layers, which are shown and in tree order, the others of its collision group. */
export function linkPeers(models: readonly LayerModel[]): void {
  const groups = new Map<string, LayerModel[]>();
  for (const model of models) {
    const name = model.choiceGroup;
    if (name === null) continue;
    const peers = groups.get(name) ?? [];
    groups.set(name, (model.peers = peers));
    peers.push(model);
  }
}

export function isCurrent({chosen, sizingLens, map, model}: ViewRecord): boolean {
  return (
    chosen?.spec === model.spec &&
    chosen.repeat === map.repeat &&
    (chosen.hadRenderer || !map.lastRenderer) &&
    sizingLens.equals(chosen.lens)
  );
}

/** Has some layers choose their rows for a view, unless all of them have done so as they are now. */
export function chooseTogether(members: readonly LayerModel[], view: View, map: MapRoot): void {
  const records = members.map(({views}) => views.of(view, map));
  const before = records[0].chosen?.members;
  const isKept = (record: ViewRecord): boolean =>
    isCurrent(record) && record.chosen?.members === before;
  if (shallowEqual(before, members) && records.every(isKept)) return;

  const together: RowChoice[] = [];
  const plans = records.map(record => {
    const {model, sizingLens: lens} = record;
    const choices = record.turnsIn(lens.rect, lens).map(turn => {
      const choice: RowChoice = {
        view: view.key,
        shape: new Shape(lens.copy(turn), () => {}),
        rect: lens.rect,
        pixelRatio: lens.pixelRatio,
        rowCount: model.tables.rows.count,
        isShown: row => model.isShown(row),
        renderer: map.lastRenderer,
        layer: model.definition,
        together
      };
      together.push(choice);
      return {turn, choice};
    });
    return {record, lens, choices};
  });

  for (const {record, lens, choices} of plans) {
    const {model} = record;
    const rows: Chosen['rows'] = new Map();
    try {
      for (const {turn, choice} of choices)
        rows.set(turn, model.definition.chooseRows?.(choice) ?? null);
    } catch (thrown) {
      model.fail(thrown);
    }
    record.accept({
      lens,
      spec: model.spec,
      repeat: map.repeat,
      hadRenderer: map.lastRenderer !== null,
      members,
      rows
    });
  }
}
