// Lengths and areas on the WGS 84 ellipsoid, or in the units of a map that is not geographic.
import geodesic from 'geographiclib-geodesic';
import type {MapPlane} from '../../src/index.ts';
import {AREAS, LENGTHS, unitFor, type UnitSystem} from '../map/units.ts';

export type MeasureMode = 'length' | 'area';
export type Point = [longitude: number, latitude: number];

/** A line, or a polygon whose last corner joins its first. */
export interface MeasuredShape {
  mode: MeasureMode;
  positions: readonly Point[];
}

/** A shape and its size in metres or, on a cartesian map, in the map's units. */
export interface Measurement extends MeasuredShape {
  /** Along the line, or all round the polygon. */
  length: number;
  /** 0 for a line. */
  area: number;
}

/** Points on each side, which are enough for a geodesic across the world to look smooth. */
const STEPS = 48;

export function measure({mode, positions}: MeasuredShape, plane: MapPlane): Measurement {
  if (!plane.geographic) {
    let [length, twice] = [0, 0];
    for (const [[x0, y0], [x1, y1]] of sidesOf(mode, positions)) {
      length += Math.hypot(x1 - x0, y1 - y0);
      twice += (x0 - x1) * (y0 + y1);
    }
    return {mode, positions, length, area: mode === 'area' ? Math.abs(twice) / 2 : 0};
  }
  const polygon = geodesic.Geodesic.WGS84.Polygon(mode === 'length');
  for (const [longitude, latitude] of positions) polygon.AddPoint(latitude, longitude);
  const {perimeter, area = 0} = polygon.Compute(false, true);
  return {mode, positions, length: perimeter, area: Math.abs(area)};
}

/** Points along the shortest way through the positions. Longitudes run on past ±180 with no jump. */
export function courseOf({mode, positions}: MeasuredShape, plane: MapPlane): Point[] {
  const sides = sidesOf(mode, positions);
  const course = positions.slice(0, 1);
  if (!plane.geographic) return [...course, ...sides.map(([, end]) => end)];
  const {WGS84, STANDARD, LONG_UNROLL} = geodesic.Geodesic;
  for (const [, end] of sides) {
    const start = course[course.length - 1];
    const line = WGS84.InverseLine(start[1], start[0], end[1], end[0]);
    for (let step = 1; step <= STEPS; step++) {
      const {lon2 = 0, lat2 = 0} = line.Position((line.s13 * step) / STEPS, STANDARD | LONG_UNROLL);
      course.push([lon2, lat2]);
    }
  }
  return course;
}

/** The length of a line or the area of a polygon, to five figures. */
export function formatMeasurement(
  {mode, length, area}: Measurement,
  unit: UnitSystem,
  plane: MapPlane
): string {
  const [amount, units] = mode === 'area' ? [area, AREAS[unit]] : [length, LENGTHS[unit]];
  const [symbol, size] = plane.geographic ? unitFor(amount, units) : ['', 1];
  const count = (amount / size).toLocaleString(undefined, {maximumSignificantDigits: 5});
  return `${count} ${symbol}`.trim();
}

function sidesOf(mode: MeasureMode, positions: readonly Point[]): [Point, Point][] {
  const ends = [...positions.slice(1), ...(mode === 'area' ? positions.slice(0, 1) : [])];
  return ends.map((end, at) => [positions[at], end]);
}
