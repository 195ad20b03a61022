// The geometry types of OGC Simple Features and SQL/MM, by the numbers that WKB and FlatGeobuf give
// them, as GeoJSON. Results may have empty parts, and are for `checkGeometry`.
import type {Geometry, LineString, Point, Polygon, Position} from 'geojson';
import {linearizeArcs} from './circular-arcs.ts';
import {BadGeometry} from './geometry.ts';

const POINT = 1;
const LINE_STRING = 2;
const POLYGON = 3;
const MULTI_POINT = 4;
const MULTI_LINE_STRING = 5;
const GEOMETRY_COLLECTION = 7;
const CIRCULAR_STRING = 8;
const COMPOUND_CURVE = 9;
const CURVE_POLYGON = 10;
const MULTI_CURVE = 11;
const ABSTRACT = [13, 14];
const TRIANGLE = 17;

/** What a geometry of this type is made of, or null if there is no such type. */
export function nestingOf(type: number): 'position' | 'positions' | 'rings' | 'members' | null {
  if (type === POINT) return 'position';
  if (type === LINE_STRING || type === CIRCULAR_STRING) return 'positions';
  if (type === POLYGON || type === TRIANGLE) return 'rings';
  return type > POLYGON && type < TRIANGLE && !ABSTRACT.includes(type) ? 'members' : null;
}

export function fromPositions(type: number, positions: Position[]): Point | LineString {
  if (type === POINT) return {type: 'Point', coordinates: positions[0] ?? []};
  return {
    type: 'LineString',
    coordinates: type === CIRCULAR_STRING ? linearizeArcs(positions) : positions
  };
}

export function fromRings(rings: Position[][]): Polygon {
  return {type: 'Polygon', coordinates: rings};
}

export function fromMembers(type: number, members: Geometry[]): Geometry {
  switch (type) {
    case GEOMETRY_COLLECTION:
      return {type: 'GeometryCollection', geometries: members};
    case MULTI_POINT:
      return {type: 'MultiPoint', coordinates: coordinatesOf<Point>('Point', members)};
    case MULTI_LINE_STRING:
    case MULTI_CURVE:
      return {type: 'MultiLineString', coordinates: linesOf(members)};
    case COMPOUND_CURVE:
      // Each piece starts where the one before it ended.
      return {
        type: 'LineString',
        coordinates: linesOf(members).flatMap((line, at) => (at === 0 ? line : line.slice(1)))
      };
    case CURVE_POLYGON:
      return fromRings(linesOf(members));
    default:
      return {type: 'MultiPolygon', coordinates: coordinatesOf<Polygon>('Polygon', members)};
  }
}

function linesOf(members: Geometry[]): Position[][] {
  return coordinatesOf<LineString>('LineString', members);
}

function coordinatesOf<Member extends Point | LineString | Polygon>(
  type: Member['type'],
  members: Geometry[]
): Member['coordinates'][] {
  return members.map(member => {
    if (member.type === type) return (member as Member).coordinates;
    throw new BadGeometry(`a ${member.type} stands where a ${type} should`);
  });
}
