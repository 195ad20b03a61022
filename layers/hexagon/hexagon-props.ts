import type {Material} from 'three';
import {
  describeValue,
  type Accessor,
  type Color,
  type LayerProps,
  type LoadedData,
  type Position
} from '../../src/index.ts';
import {AGGREGATIONS, type Aggregation, type ScaleType} from './aggregate.ts';
import type {HexagonCell} from './hexagon-grid.ts';

/** The `object` of a hit on a hexagon. */
export interface HexagonBin<Row = unknown> extends HexagonCell {
  count: number;
  /** The indices of its rows, in ascending order. */
  pointIndices: number[];
  /** Its rows. Typed columns have none. */
  points: Row[];
  colorValue: number;
  elevationValue: number;
}

/** A hexagon's value, from its rows. With null or undefined, the hexagon is left out. */
type HexagonValue<Row> = {
  // A method, so that a layer of cities can stand where a layer of unknown rows is expected.
  of(points: Row[], context: {indices: number[]; data: LoadedData<Row>}): number | null | undefined;
}['of'];

type Handlers = 'onHover' | 'onClick' | 'onDragStart' | 'onDrag' | 'onDragEnd';

/** Pointer handlers get hexagons, and the indices of highlights and selections count hexagons. */
export interface HexagonLayerProps<Row = unknown>
  extends Omit<LayerProps<Row>, Handlers>, Pick<LayerProps<HexagonBin<Row>>, Handlers> {
  /** Default: the row's `position`. */
  getPosition?: Accessor<Row, Position>;
  /** From the middle to a corner, in metres at `gridOrigin`. Default: 1000. */
  radius?: number;
  /** The middle of one hexagon. Default: null, for the middle of the data. */
  gridOrigin?: Position | null;
  /** The share of the radius that is drawn. Default: 1. */
  coverage?: number;
  /** As ColumnLayer's. Default: null. */
  material?: Material | null;
  /** Whether the edges of extruded hexagons are drawn, in black. Default: false. */
  wireframe?: boolean;
  /** Default: 1. */
  getColorWeight?: Accessor<Row, number>;
  /** Default: `'SUM'`. */
  colorAggregation?: Aggregation;
  /** Takes the place of `getColorWeight` and `colorAggregation`. Default: null. */
  getColorValue?: HexagonValue<Row> | null;
  /** Default: `'quantize'`. */
  colorScaleType?: ScaleType;
  /** The values at the ends of `colorRange`. Default: null, for the least and the greatest. */
  colorDomain?: readonly number[] | null;
  /** Default: six steps from yellow to red. */
  colorRange?: readonly Color[];
  /** Hides the hexagons whose colour value is below this percentile. Default: 0. */
  lowerPercentile?: number;
  /** Hides those above this one. Default: 100. */
  upperPercentile?: number;
  /** Default: false. */
  extruded?: boolean;
  /** Default: 1. */
  getElevationWeight?: Accessor<Row, number>;
  /** Default: `'SUM'`. */
  elevationAggregation?: Aggregation;
  /** Takes the place of `getElevationWeight` and `elevationAggregation`. Default: null. */
  getElevationValue?: HexagonValue<Row> | null;
  /** Default: `'linear'`. */
  elevationScaleType?: 'linear' | 'quantile';
  /** Hides the hexagons whose elevation value is below this percentile. Default: 0. */
  elevationLowerPercentile?: number;
  /** Hides those above this one. Default: 100. */
  elevationUpperPercentile?: number;
  /** The values at the ends of `elevationRange`. Default: null, for the least and the greatest. */
  elevationDomain?: readonly number[] | null;
  /** In metres. Default: `[0, 1000]`. */
  elevationRange?: readonly number[];
  /** Default: 1. */
  elevationScale?: number;
  /** Told the least and the greatest colour value after each count, for a legend. */
  onSetColorDomain?: ((domain: [min: number, max: number]) => void) | null;
  /** The same for the elevation values. */
  onSetElevationDomain?: ((domain: [min: number, max: number]) => void) | null;
}

export const HEXAGON_DEFAULTS: HexagonLayerProps<{position: Position}> = {
  getPosition: row => row.position,
  radius: 1000,
  gridOrigin: null,
  coverage: 1,
  material: null,
  wireframe: false,
  getColorWeight: 1,
  colorAggregation: 'SUM',
  getColorValue: null,
  colorScaleType: 'quantize',
  colorDomain: null,
  // ColorBrewer's YlOrRd, by Cynthia Brewer.
  colorRange: ['#ffffb2', '#fed976', '#feb24c', '#fd8d3c', '#f03b20', '#bd0026'],
  lowerPercentile: 0,
  upperPercentile: 100,
  extruded: false,
  getElevationWeight: 1,
  elevationAggregation: 'SUM',
  getElevationValue: null,
  elevationScaleType: 'linear',
  elevationLowerPercentile: 0,
  elevationUpperPercentile: 100,
  elevationDomain: null,
  elevationRange: [0, 1000],
  elevationScale: 1,
  onSetColorDomain: null,
  onSetElevationDomain: null
};

const PERCENTILES = [
  'lowerPercentile',
  'upperPercentile',
  'elevationLowerPercentile',
  'elevationUpperPercentile'
] as const;

/** Throws, naming the prop, for a bad value. */
export function checkHexagonProps<Row>(props: Required<HexagonLayerProps<Row>>): void {
  const check = (name: keyof HexagonLayerProps, isGood: boolean, wanted: string): void => {
    if (isGood) return;
    throw new TypeError(`${name} must be ${wanted}, not ${describeValue(props[name])}`);
  };
  const isPair = (value: unknown, isLimit: (limit: number) => boolean): boolean =>
    Array.isArray(value) && value.length === 2 && value.every(isLimit);

  check('radius', Number.isFinite(props.radius) && props.radius > 0, 'a number above 0');
  for (const name of PERCENTILES) {
    const value = props[name];
    check(name, Number.isFinite(value) && value >= 0 && value <= 100, 'a number from 0 to 100');
  }
  for (const name of ['getColorValue', 'getElevationValue'] as const) {
    check(name, props[name] === null || typeof props[name] === 'function', 'a function');
  }
  for (const name of ['colorAggregation', 'elevationAggregation'] as const) {
    check(name, Object.hasOwn(AGGREGATIONS, props[name]), `'SUM', 'MEAN', 'MIN', 'MAX' or 'COUNT'`);
  }
  for (const name of ['colorDomain', 'elevationDomain'] as const) {
    check(name, props[name] === null || isPair(props[name], Number.isFinite), '[min, max]');
  }
  const {colorScaleType, colorRange, elevationRange, filterRange} = props;
  const isLimit = (limit: unknown): boolean => typeof limit === 'number' && !Number.isNaN(limit);
  check('filterRange', filterRange === null || isPair(filterRange, isLimit), '[min, max]');
  check('elevationRange', isPair(elevationRange, Number.isFinite), '[min, max]');
  check('colorRange', Array.isArray(colorRange) && colorRange.length > 0, 'a list of colours');
  check(
    'colorScaleType',
    ['quantize', 'linear', 'quantile'].includes(colorScaleType),
    `'quantize', 'linear' or 'quantile'`
  );
  check(
    'elevationScaleType',
    ['linear', 'quantile'].includes(props.elevationScaleType),
    `'linear' or 'quantile'`
  );
}
