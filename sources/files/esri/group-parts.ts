import type {LineString, MultiLineString, MultiPolygon, Polygon, Position} from 'geojson';
import {boundsOf, type Bounds} from '../../../src/geo/coordinates.ts';

interface Ring {
  positions: Position[];
  /** Positive if it runs clockwise. */
  area: number;
  bounds: Bounds;
}

/**
 * The polygons of rings in Esri's manner: in any order, with outer ones clockwise and holes the other
 * way. Some programs wind them all in reverse, which the largest ring shows, as that can be no hole.
 */
export function groupRings(all: Position[][]): Polygon | MultiPolygon {
  if (all.length < 2) return {type: 'Polygon', coordinates: all};
  const rings = all.flatMap(positions => {
    const bounds = boundsOf(positions);
    return positions.length > 0
      ? {positions, area: areaOf(positions), bounds: bounds ?? NOWHERE}
      : [];
  });
  const bySize = rings.toSorted((a, b) => Math.abs(a.area) - Math.abs(b.area));
  const isHole = ({area}: Ring): boolean => area * bySize[bySize.length - 1].area < 0;
  const outers = bySize.filter(ring => !isHole(ring));
  const polygons = new Map(rings.map(ring => [ring, [ring.positions]]));
  for (const hole of rings.filter(isHole)) {
    const around = outers.filter(outer => covers(outer.bounds, hole.bounds));
    const outer = around.length === 1 ? around[0] : around.find(ring => holds(ring, hole));
    if (!outer) continue;
    polygons.get(outer)?.push(hole.positions);
    polygons.delete(hole);
  }
  const coordinates = [...polygons.values()];
  return coordinates.length === 1
    ? {type: 'Polygon', coordinates: coordinates[0]}
    : {type: 'MultiPolygon', coordinates};
}

/** For a ring with a coordinate that is no number, which is for `checkGeometry` to refuse. */
const NOWHERE: Bounds = [NaN, NaN, NaN, NaN];

function areaOf(ring: Position[]): number {
  const [, base] = ring[0];
  let sum = 0;
  for (let at = 0, before = ring.length - 1; at < ring.length; before = at++) {
    sum += (ring[at][0] - ring[before][0]) * (ring[at][1] + ring[before][1] - 2 * base);
  }
  return sum / 2;
}

function covers(outer: Bounds, inner: Bounds): boolean {
  return (
    outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3]
  );
}

/** A hole may touch its outer ring at a corner, so the middle of an edge is what is tested. */
function holds({positions: ring}: Ring, {positions: [first, second = first]}: Ring): boolean {
  const [x, y] = [(first[0] + second[0]) / 2, (first[1] + second[1]) / 2];
  let isInside = false;
  for (let at = 0, before = ring.length - 1; at < ring.length; before = at++) {
    const [[x1, y1], [x2, y2]] = [ring[before], ring[at]];
    if (y1 > y !== y2 > y && x < x1 + ((y - y1) / (y2 - y1)) * (x2 - x1)) isInside = !isInside;
  }
  return isInside;
}

/** A line, or several. */
export function groupLines(lines: Position[][]): LineString | MultiLineString {
  return lines.length === 1
    ? {type: 'LineString', coordinates: lines[0]}
    : {type: 'MultiLineString', coordinates: lines};
}
