import type {Accessor, Color} from '../../src/index.ts';
import {BODY_DEFAULTS, type BodyProps} from './body-props.ts';
import {LINE_WIDTH_DEFAULTS, type LineWidthProps} from './line-width-props.ts';

/** How polygons look, in PolygonLayer and in GeoJsonLayer. */
export interface PolygonStyleProps<Row> extends LineWidthProps, BodyProps {
  /** Default: true. */
  filled?: boolean;
  /** Whether there is an outline. Extruded polygons have none. Default: true. */
  stroked?: boolean;
  /** Whether polygons are bodies with a roof and walls. Default: false. */
  extruded?: boolean;
  /** Default: black. */
  getFillColor?: Accessor<Row, Color>;
  /** Default: black. */
  getLineColor?: Accessor<Row, Color>;
  /** Default: 1. */
  getLineWidth?: Accessor<Row, number>;
  /** The height of an extruded polygon above its corners, in metres. Default: 1000. */
  getElevation?: Accessor<Row, number>;
  /** Default: 1. */
  elevationScale?: number;
  /** Default: false. */
  lineJointRounded?: boolean;
  /** As PathLayer's `miterLimit`. Default: 4. */
  lineMiterLimit?: number;
  /** Whether lines face the camera, and do not lie flat. Default: false. */
  lineBillboard?: boolean;
  /** As PathLayer's. Default: `[0, 0]`, for no dashes. */
  getDashArray?: Accessor<Row, ArrayLike<number>>;
}

export const STYLE_DEFAULTS: PolygonStyleProps<unknown> = {
  ...LINE_WIDTH_DEFAULTS,
  ...BODY_DEFAULTS,
  filled: true,
  stroked: true,
  extruded: false,
  getFillColor: [0, 0, 0, 255],
  getLineColor: [0, 0, 0, 255],
  getLineWidth: 1,
  getElevation: 1000,
  elevationScale: 1,
  lineJointRounded: false,
  lineMiterLimit: 4,
  lineBillboard: false,
  getDashArray: [0, 0]
};

/** The props for lines, and the names that PathLayer has for them. */
export const PATH_NAMES = {
  getLineColor: 'getColor',
  getLineWidth: 'getWidth',
  getDashArray: 'getDashArray',
  lineWidthUnits: 'widthUnits',
  lineWidthScale: 'widthScale',
  lineWidthMinPixels: 'widthMinPixels',
  lineWidthMaxPixels: 'widthMaxPixels',
  lineJointRounded: 'jointRounded',
  lineMiterLimit: 'miterLimit',
  lineBillboard: 'billboard'
};

/** The props that `names` lists, under their new names. */
export function renameProps(
  props: object,
  names: Readonly<Record<string, string>>
): Record<string, unknown> {
  const values = props as Record<string, unknown>;
  const given = Object.entries(names).filter(([from]) => from in values);
  return Object.fromEntries(given.map(([from, to]) => [to, values[from]]));
}

/** A sublayer's share of a composite's props, with their transitions, under its own names. */
export function handDown(
  props: {transitions: object | null},
  names: Readonly<Record<string, string>>
): Record<string, unknown> {
  const all = {...names, ...sameNames(['getId', 'getFilterValue', 'filterRange', 'rowGroupOf'])};
  const transitions = props.transitions && renameProps(props.transitions, all);
  return {...renameProps(props, all), transitions};
}

/** For `renameProps`: props that keep their names. */
export function sameNames(names: readonly string[]): Record<string, string> {
  return Object.fromEntries(names.map(name => [name, name]));
}
