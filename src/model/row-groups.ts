import type {Object3D} from 'three';
import {NumberColumn} from '../columns/number-column.ts';
import type {Rows} from '../data/rows.ts';
import {MERCATOR} from '../geo/projection.ts';
import type {LayerGroup, RowGroup} from '../scene/layer-group.ts';
import {pathFrom} from '../scene/tree.ts';

/** In place of an opacity. A row that is only faded to 0 is still picked, as a layer is. */
const HIDDEN = -1;

/** Which groups a query looks in. */
export interface GroupScope {
  layers?: readonly Object3D[];
  includeHidden?: boolean;
}

/**
 * Rows that are switched and faded by groups beside their layer, so that many small groups can share
 * it. The groups are looked at for each frame and query: switching one does no work itself.
 */
export class RowGroups {
  /** For each row, what the groups that the layer is not in make of it. */
  readonly opacities = new NumberColumn();
  readonly #layer: Object3D;
  readonly #members = new Map<RowGroup, {rows: number[]; opacity: number}>();
  #mapped: {rows: Rows; count: number} | null = null;

  constructor(layer: Object3D) {
    this.#layer = layer;
  }

  /** Sorts the rows into their groups, if they are other rows. */
  update(rows: Rows, groupOf: (row: unknown) => RowGroup): void {
    const {count} = rows;
    if (this.#mapped?.rows === rows && this.#mapped.count === count) return;
    this.#mapped = {rows, count};
    this.#members.clear();
    this.opacities.reset(count, MERCATOR);
    for (let row = 0; row < count; row++) {
      const group = groupOf(rows.at(row));
      const member = this.#members.get(group) ?? {rows: [] as number[], opacity: NaN};
      this.#members.set(group, member);
      member.rows.push(row);
    }
    this.follow();
  }

  /** Writes the rows of the groups that have changed. Returns whether any was switched. */
  follow(): boolean {
    const above = new Set(pathFrom(this.#layer));
    let isSwitched = false;
    this.#members.forEach((member, {node}) => {
      const opacity = opacityOf(node, above);
      if (opacity === member.opacity) return;
      isSwitched ||= opacity === HIDDEN || member.opacity === HIDDEN;
      member.opacity = opacity;
      for (const row of member.rows) {
        this.opacities.set(row, opacity);
        this.opacities.touch(row, row + 1);
      }
    });
    return isSwitched;
  }

  isShown(row: number): boolean {
    return this.opacities.at(row) !== HIDDEN;
  }

  /** The rows that a query looks at, or null for those that are shown. */
  rowsIn({layers, includeHidden}: GroupScope): Set<number> | null {
    const named = new Set(layers);
    const above = pathFrom(this.#layer);
    const isAllNamed = !layers || above.some(node => named.has(node));
    if (isAllNamed && !includeHidden) return null;
    const found = new Set<number>();
    for (const [group, {rows, opacity}] of this.#members) {
      if (opacity === HIDDEN && !includeHidden) continue;
      const path = pathFrom(group.node);
      const isInTree = path.at(-1) === above.at(-1);
      if (!isInTree || !(isAllNamed || path.some(node => named.has(node)))) continue;
      for (const row of rows) found.add(row);
    }
    return found;
  }
}

/** Of a group and those around it, up to one of `above`. One that was taken out of the tree is hidden. */
function opacityOf(start: Object3D | null, above: ReadonlySet<Object3D>): number {
  let opacity = 1;
  for (let node = start; node; node = node.parent) {
    if (above.has(node)) return opacity;
    if (!node.visible) break;
    opacity *= (node as Partial<LayerGroup>).opacity ?? 1;
  }
  return HIDDEN;
}
