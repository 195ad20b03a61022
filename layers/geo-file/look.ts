import type {GeoFeature, PlacemarkStyle, Rgba} from '../../sources/files/geo-file.ts';
import {colorUniform, type Color} from '../../src/index.ts';

/** How a feature is drawn. Sizes are in pixels. */
export interface Look {
  lineColor: Rgba;
  lineWidth: number;
  /** The outline of a polygon, which may be off where lines are not. */
  outlineColor: Rgba;
  fillColor: Rgba;
  isFilled: boolean;
  pointColor: Rgba;
  /** Of a dot or an icon, to its usual size. 0 for a point that is only its label. */
  pointScale: number;
  labelColor: Rgba;
  labelScale: number;
}

/** For what the file does not style. */
export interface LookDefaults {
  color: Color;
  lineWidth: number;
}

const SIMPLESTYLE = [
  'stroke',
  'stroke-opacity',
  'stroke-width',
  'fill',
  'fill-opacity',
  'marker-color',
  'marker-size'
];
const NO_STYLE: PlacemarkStyle = {};
const CLEAR: Rgba = [0, 0, 0, 0];
const WHITE: Rgba = [255, 255, 255, 255];

/** Makes the function that gives a feature's look: KML's style, else simplestyle, else the defaults. */
export function lookReader(defaults: LookDefaults): (feature: GeoFeature) => Look {
  const color = toRgba(defaults.color);
  const shared = new Map<PlacemarkStyle, Look>();
  return ({properties, placemark}) => {
    const style = placemark?.style ?? NO_STYLE;
    if (SIMPLESTYLE.some(name => properties?.[name] !== undefined)) {
      return lookOf(style, properties, color, defaults.lineWidth);
    }
    const look = shared.get(style) ?? lookOf(style, {}, color, defaults.lineWidth);
    shared.set(style, look);
    return look;
  };
}

function lookOf(
  style: PlacemarkStyle,
  simple: Record<string, unknown>,
  color: Rgba,
  width: number
): Look {
  // CAD and GIS programs write KML widths of 0 or 0.1 for the thinnest line that can be drawn.
  const lineWidth =
    style.lineWidth === undefined
      ? Math.max(0, numberIn(simple['stroke-width']) ?? width)
      : Math.max(1, style.lineWidth);
  const hasOutline = style.outline !== false && (style.lineWidth !== 0 || style.fill === false);
  const stroke =
    style.lineColor ??
    faded(colorIn(simple.stroke) ?? color, numberIn(simple['stroke-opacity']) ?? 1);
  const lineColor = lineWidth > 0 ? stroke : CLEAR;
  const fill = colorIn(simple.fill);
  // 0.6 is simplestyle's own default.
  const fillOpacity = numberIn(simple['fill-opacity']) ?? (fill ? 0.6 : 0.3);
  const size = simple['marker-size'];
  const markerScale = size === 'small' ? 0.7 : size === 'large' ? 1.4 : 1;
  return {
    lineColor,
    lineWidth,
    outlineColor: hasOutline ? lineColor : CLEAR,
    fillColor: style.fillColor ?? faded(fill ?? color, fillOpacity),
    isFilled: style.fill !== false,
    pointColor: style.iconColor ?? colorIn(simple['marker-color']) ?? color,
    pointScale: style.icon === '' ? 0 : (style.iconScale ?? markerScale),
    labelColor: style.labelColor ?? WHITE,
    labelScale: style.labelScale ?? 1
  };
}

function toRgba(color: Color): Rgba {
  return colorUniform(color, 'color').map(channel => Math.round(255 * channel)) as Rgba;
}

/** A table may have a column called "fill" that means something else, so no value is an error. */
function colorIn(value: unknown): Rgba | undefined {
  if (typeof value !== 'string') return undefined;
  try {
    return toRgba(/^([\da-f]{3}){1,2}$/i.test(value) ? `#${value}` : value);
  } catch {
    return undefined;
  }
}

function numberIn(value: unknown): number | undefined {
  const number = typeof value === 'string' ? parseFloat(value) : value;
  return Number.isFinite(number) ? (number as number) : undefined;
}

function faded([red, green, blue, alpha]: Rgba, opacity: number): Rgba {
  return [red, green, blue, alpha * opacity];
}
