import {MathUtils} from 'three';
import {ColorColumn, VectorColumn, type NumberColumn, type Tessellation} from '../../src/index.ts';
import type {PieceListener} from '../stroke/segment-table.ts';
import {RowLists, VertexColorColumn, VertexNumberColumn} from './vertex-columns.ts';

interface RowColumns {
  getColor: ColorColumn;
  getWidth: NumberColumn;
}

const NO_LISTS = /* @__PURE__ */ new RowLists();

/** Defines `vec4 pathColor(int row, int element, float share)`. */
export const PATH_COLOR = /* glsl */ `
vec4 pathColor(int row, int element, float share) {
  #ifdef GRADIENT
    return mix(segmentStartColor(element), segmentEndColor(element), share);
  #else
    return getColor(row);
  #endif
}
`;

/** @internal The colour and width at both ends of each segment, while any path has a list of them. */
export class VertexStyles {
  readonly columns = {
    segmentStartColor: new ColorColumn(),
    segmentEndColor: new ColorColumn(),
    segmentWidths: new VectorColumn(2)
  };

  readonly #rowColumns: () => RowColumns;

  /** A function, as a subclass of the layer replaces its columns after this is made. */
  constructor(rowColumns: () => RowColumns) {
    this.#rowColumns = rowColumns;
  }

  get hasColors(): boolean {
    return this.#colors.size > 0;
  }

  get hasWidths(): boolean {
    return this.#widths.size > 0;
  }

  /** Adds its columns to a tessellation, and the accessors that they are built from while in use. */
  extend(tessellation: Tessellation): Tessellation {
    const {segmentStartColor, segmentEndColor, segmentWidths} = this.columns;
    const inUse = (): [boolean, boolean] => [this.hasColors, this.hasWidths];
    return {
      ...tessellation,
      columns: {...tessellation.columns, ...this.columns},
      get inputs() {
        return tessellation.inputs.concat(['getColor', 'getWidth'].filter((_, at) => inUse()[at]));
      },
      get idleColumns() {
        const groups = [[segmentStartColor, segmentEndColor], [segmentWidths]];
        return groups.filter((_, at) => !inUse()[at]).flat();
      }
    };
  }

  /** What styles the pieces of a row with so many vertices, if any must be, or what is wrong. */
  stylerOf(row: number, count: number): PieceListener | string | undefined {
    const {hasColors, hasWidths} = this;
    if (!hasColors && !hasWidths) return undefined;
    const {getColor, getWidth} = this.#rowColumns();
    const colors = this.#colors.of(row) ?? [0, 1, 2, 3].map(channel => getColor.at(row, channel));
    const widths = this.#widths.of(row) ?? [getWidth.at(row)];
    for (const [what, length] of [
      ['colours', colors.length / 4],
      ['widths', widths.length]
    ]) {
      if (length !== 1 && length !== count && length !== count - 1)
        return `it has ${count} vertices, but ${length} ${what}`;
    }

    const {segmentStartColor, segmentEndColor, segmentWidths} = this.columns;
    // A list is of one value, of one for each segment, or of one for each vertex.
    const valueAt = (
      list: ArrayLike<number>,
      size: number,
      at: number,
      share: number
    ): number[] => {
      const from = list.length === size ? 0 : at * size;
      const to = list.length === count * size ? from + size : from;
      return Array.from({length: size}, (_, part) =>
        MathUtils.lerp(list[from + part], list[to + part], share)
      );
    };
    return (element, at, start, end) => {
      if (hasColors) {
        segmentStartColor.set(element, valueAt(colors, 4, at, start));
        segmentEndColor.set(element, valueAt(colors, 4, at, end));
      }
      if (hasWidths)
        segmentWidths.set(element, [
          valueAt(widths, 1, at, start)[0],
          valueAt(widths, 1, at, end)[0]
        ]);
    };
  }

  get #colors(): RowLists {
    const {getColor} = this.#rowColumns();
    return getColor instanceof VertexColorColumn ? getColor.lists : NO_LISTS;
  }

  get #widths(): RowLists {
    const {getWidth} = this.#rowColumns();
    return getWidth instanceof VertexNumberColumn ? getWidth.lists : NO_LISTS;
  }
}
