import {colorUniform} from '../columns/color.ts';
import type {Columns} from '../columns/column.ts';
import {NumberColumn} from '../columns/number-column.ts';
import type {Rows} from '../data/rows.ts';
import {MERCATOR} from '../geo/projection.ts';
import {STATE, userLayerOf, userRowOf, type AnyLayer} from '../scene/any-layer.ts';
import type {Uniforms} from './layer-definition.ts';

/**
 * Highlight and selection. Both are props of the layer that the user made and count its rows, so a
 * sublayer keeps a column that says which of those each of its own rows belongs to.
 */
export class Emphasis {
  /** What to add to a row's index for the user's. It is 0, and takes no memory, outside composites. */
  readonly #shifts = new NumberColumn();
  /** 1 for each selected row of the user's. */
  readonly #selected = new NumberColumn();
  readonly columns: Columns = {strataShift: this.#shifts, strataSelected: this.#selected};
  /** Whether the shader needs the code for it at all. */
  isUsed = false;
  uniforms: Uniforms = {};
  readonly #layer: AnyLayer;
  #userLayer: AnyLayer;
  #userProps: object | null = null;
  #mapped: {rows: Rows; count: number} | null = null;
  #selection: Iterable<number> | null = null;
  #selectionLength = 0;

  constructor(layer: AnyLayer) {
    this.#layer = this.#userLayer = layer;
  }

  /** The user's row to highlight, or -1. */
  get highlightedIndex(): number {
    const {highlightedObjectIndex, autoHighlight} = this.#userLayer.props;
    return highlightedObjectIndex ?? (autoHighlight ? this.#userLayer[STATE].hoveredIndex : -1);
  }

  /** Whether any row is highlighted or selected now. */
  get isShown(): boolean {
    return this.isUsed && (this.#selectionLength > 0 || this.highlightedIndex >= 0);
  }

  /** Whether the props that it follows have changed, which a sublayer is not told of. */
  get isOutdated(): boolean {
    return this.#userLayer !== this.#layer && this.#userLayer.props !== this.#userProps;
  }

  update(rows: Rows): void {
    const {props} = (this.#userLayer = userLayerOf(this.#layer));
    this.#userProps = props;
    const selection = props.selectedObjectIndices;
    // Once on it stays on, so that a highlight that comes and goes compiles one program.
    this.isUsed ||=
      props.autoHighlight || props.highlightedObjectIndex !== null || selection !== null;
    if (!this.isUsed) return;

    if (this.#userLayer !== this.#layer) this.#mapRows(rows);
    if (selection !== this.#selection) this.#select(selection);
    this.uniforms = {
      strataHighlightColor: colorUniform(props.highlightColor, 'highlightColor'),
      strataSelectionColor: colorUniform(props.selectionColor, 'selectionColor'),
      strataSelectionLength: this.#selectionLength
    };
  }

  #mapRows(rows: Rows): void {
    const {count} = rows;
    if (this.#mapped?.rows === rows && this.#mapped.count === count) return;
    this.#mapped = {rows, count};
    this.#shifts.reset(count, MERCATOR);
    for (let index = 0; index < count; index++) {
      this.#shifts.set(
        index,
        userRowOf(this.#layer, {index, object: rows.at(index)}).index - index
      );
    }
  }

  #select(selection: Iterable<number> | null): void {
    this.#selection = selection;
    const indices = Array.from(selection ?? []).filter(index => index >= 0 && index < 2 ** 24);
    const length = indices.reduce((most, index) => Math.max(most, Math.floor(index) + 1), 0);
    this.#selectionLength = length;
    this.#selected.reset(length, MERCATOR);
    this.#selected.buffers[0].array.fill(0);
    for (const index of indices) this.#selected.set(index, 1);
  }
}
