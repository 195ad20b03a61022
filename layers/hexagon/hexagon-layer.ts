import {MathUtils, Vector3} from 'three';
import {
  colorUniform,
  CompositeLayer,
  describeValue,
  type LoadedData,
  type Rendered
} from '../../src/index.ts';
import {ColumnLayer} from '../column/column-layer.ts';
import {renameProps} from '../polygon/polygon-style.ts';
import {AGGREGATIONS, colorAt, Distribution} from './aggregate.ts';
import {HexagonGrid, originOf} from './hexagon-grid.ts';
import {
  checkHexagonProps,
  HEXAGON_DEFAULTS,
  type HexagonBin,
  type HexagonLayerProps
} from './hexagon-props.ts';

// What each step depends on. Each list includes those of the steps before it.
const GRID = ['getPosition', 'radius', 'gridOrigin'];
const NUMBERS = ['getColorWeight', 'getElevationWeight', 'getFilterValue'] as const;
const BINS = /* @__PURE__ */ GRID.concat(
  NUMBERS,
  'filterRange',
  'colorAggregation',
  'elevationAggregation',
  'getColorValue',
  'getElevationValue'
);

const COLUMN_NAMES = {
  getColorWeight: 'getFillColor',
  getColorValue: 'getFillColor',
  getElevationWeight: 'getElevation',
  getElevationValue: 'getElevation'
};

/** Counts rows in hexagons, and shows each by its colour and its height. Hits are hexagons. */
export class HexagonLayer<Row = unknown> extends CompositeLayer<unknown, HexagonLayerProps<Row>> {
  static override layerName = 'HexagonLayer';
  static override defaultProps: object = HEXAGON_DEFAULTS;

  /** x and z of each row. This and the numbers are NaN for a row that is skipped. */
  #points: Float64Array = new Float64Array(0);
  readonly #numbers = {} as Record<(typeof NUMBERS)[number], Float64Array>;
  #grid!: HexagonGrid;
  /** The index that each cell of the grid is known by, whichever cells a count leaves empty. */
  #indices: number[] = [];
  /** The indices of the hexagons that were selected or highlighted in earlier grids, by place. */
  readonly #chosen = new Map<string, number>();
  #bins: HexagonBin<Row>[] = [];
  #colors = new Distribution([]);
  #elevations = new Distribution([]);

  renderLayers(): Rendered {
    const {props} = this;
    checkHexagonProps(props);
    this.#readRows();
    if (this.hasChanged(...GRID)) this.#layGrid();
    if (this.hasChanged(...BINS)) this.#count();

    const {colorScaleType, colorDomain, elevationScaleType, elevationDomain, elevationRange} =
      props;
    const [colors, elevations] = [this.#colors, this.#elevations];
    const range = props.colorRange.map(color =>
      colorUniform(color, 'each of colorRange').map(channel => 255 * channel)
    );
    const colorCut = [props.lowerPercentile, props.upperPercentile] as const;
    const elevationCut = [props.elevationLowerPercentile, props.elevationUpperPercentile] as const;
    const hidesSome = [colorCut, elevationCut].some(([lower, upper]) => lower > 0 || upper < 100);
    const showsColor = colors.between(...colorCut);
    const showsElevation = elevations.between(...elevationCut);
    return new ColumnLayer<HexagonBin<Row>>({
      id: 'hexagons',
      data: this.#bins,
      diskResolution: 6,
      angle: 90,
      radius: this.#grid.radius,
      radiusUnits: 'common',
      coverage: props.coverage,
      extruded: props.extruded,
      material: props.material,
      wireframe: props.wireframe,
      elevationScale: props.elevationScale,
      getFillColor: ({colorValue}) =>
        colorAt(colors.shareOf(colorValue, colorScaleType, colorDomain), colorScaleType, range),
      getElevation: ({elevationValue}) => {
        const share = elevations.shareOf(elevationValue, elevationScaleType, elevationDomain);
        return MathUtils.lerp(elevationRange[0], elevationRange[1], share);
      },
      getFilterValue: hidesSome
        ? bin => Number(showsColor(bin.colorValue) && showsElevation(bin.elevationValue))
        : 0,
      filterRange: hidesSome ? [1, 1] : null,
      getId: ({col, row}) => `${col} ${row}`,
      transitions:
        props.transitions &&
        (renameProps(props.transitions, COLUMN_NAMES) as typeof props.transitions),
      updateTriggers: {
        getFillColor: [colorScaleType, colorDomain?.join(), range.join()],
        getElevation: [elevationScaleType, elevationDomain?.join(), ...elevationRange],
        getFilterValue: [...colorCut, ...elevationCut]
      }
    });
  }

  /** Runs the accessors that are out of date, and reports the rows that they leave unusable. */
  #readRows(): void {
    const count = this.data.length;
    const skipped = new Set<number>();
    let example = '';
    const skip = (row: number, name: string, value: unknown): number => {
      example ||= `row ${row}: ${name} gave ${describeValue(value)}`;
      skipped.add(row);
      return NaN;
    };

    if (this.hasChanged('getPosition')) {
      const {plane} = this;
      const [read, point] = [this.getRowReader('getPosition'), new Vector3()];
      const points = (this.#points = new Float64Array(2 * count));
      for (let row = 0; row < count; row++) {
        const position = read(row);
        points[2 * row] = plane.project(position, point)
          ? point.x
          : skip(row, 'getPosition', position);
        points[2 * row + 1] = point.z;
      }
    }
    for (const name of NUMBERS.filter(name => this.hasChanged(name))) {
      const read = this.getRowReader(name);
      const numbers = (this.#numbers[name] = new Float64Array(count));
      for (let row = 0; row < count; row++) {
        const value = read(row) ?? (name === 'getFilterValue' ? 0 : 1);
        numbers[row] = Number.isFinite(value) ? (value as number) : skip(row, name, value);
      }
    }
    if (skipped.size === 0) return;
    this.reportError(`skipped ${skipped.size} of ${count} rows that can't be counted (${example})`);
  }

  #layGrid(): void {
    const {radius, gridOrigin} = this.props;
    const origin = originOf(gridOrigin, this.#points, this.plane);
    if (!origin)
      throw new TypeError(`gridOrigin must be a position, not ${describeValue(gridOrigin)}`);
    const grid = new HexagonGrid(this.#points, radius, origin, this.plane);
    this.#indices = this.#number(grid);
    this.#grid = grid;
  }

  /** A chosen hexagon keeps its index in a new grid. If it is gone, no other gets that index. */
  #number(grid: HexagonGrid): number[] {
    const {selectedObjectIndices, highlightedObjectIndex} = this.props;
    const chosen = new Set([...(selectedObjectIndices ?? []), highlightedObjectIndex]);
    const keyOf = ({radius, cells}: HexagonGrid, cell: number): string =>
      `${radius} ${cells[cell].position.join()}`;
    this.#indices.forEach((index, cell) => {
      if (chosen.has(index)) this.#chosen.set(keyOf(this.#grid, cell), index);
    });
    for (const [key, index] of this.#chosen) if (!chosen.has(index)) this.#chosen.delete(key);
    const taken = new Set(this.#chosen.values());
    let next = 0;
    return grid.cells.map((_, cell) => {
      while (taken.has(next)) next++;
      return (taken.size > 0 ? this.#chosen.get(keyOf(grid, cell)) : undefined) ?? next++;
    });
  }

  #count(): void {
    const {data, props} = this;
    const {cells, cellOf} = this.#grid;
    const {getColorWeight, getElevationWeight, getFilterValue} = this.#numbers;
    const [min, max] = props.filterRange ?? [-Infinity, Infinity];
    const members = cells.map((): number[] => []);
    for (let row = 0; row < cellOf.length; row++) {
      if (cellOf[row] < 0 || Number.isNaN(getColorWeight[row] + getElevationWeight[row])) continue;
      if (getFilterValue[row] >= min && getFilterValue[row] <= max) members[cellOf[row]].push(row);
    }

    this.#bins = [];
    const problems: string[] = [];
    const valueOf = (kind: 'Color' | 'Elevation', indices: number[], points: Row[]): number => {
      const getValue = props[`get${kind}Value`];
      if (!getValue) {
        const aggregation = kind === 'Color' ? props.colorAggregation : props.elevationAggregation;
        return AGGREGATIONS[aggregation](indices, this.#numbers[`get${kind}Weight`]);
      }
      // Copies, as a median sorts what it is given.
      const value = getValue([...points], {indices: [...indices], data: data as LoadedData<Row>});
      if (Number.isFinite(value)) return value as number;
      if (value !== null && value !== undefined) {
        problems.push(`get${kind}Value gave ${describeValue(value)} for that of row ${indices[0]}`);
      }
      return NaN;
    };
    members.forEach((rows, cell) => {
      if (rows.length === 0) return;
      const {col, row, position} = cells[cell];
      const points = Array.isArray(data) ? rows.map(index => data[index] as Row) : [];
      const colorValue = valueOf('Color', rows, points);
      if (Number.isNaN(colorValue)) return;
      const elevationValue = valueOf('Elevation', rows, points);
      if (Number.isNaN(elevationValue)) return;
      const count = rows.length;
      const bin = {
        col,
        row,
        position,
        count,
        pointIndices: rows,
        points,
        colorValue,
        elevationValue
      };
      this.#bins.push(this.getSubLayerRow(bin, bin, this.#indices[cell]));
    });
    if (problems.length > 0) {
      this.reportError(`skipped ${problems.length} of the hexagons (${problems[0]})`);
    }
    this.#colors = new Distribution(this.#bins.map(bin => bin.colorValue));
    this.#elevations = new Distribution(this.#bins.map(bin => bin.elevationValue));
    if (this.#bins.length === 0) return;
    props.onSetColorDomain?.([...this.#colors.domain]);
    props.onSetElevationDomain?.([...this.#elevations.domain]);
  }
}
