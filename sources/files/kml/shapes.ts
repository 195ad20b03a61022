import type {Geometry, LineString, Point, Polygon, Position} from 'geojson';
import {runAtOnce, type Steps} from '../../../src/request/slices.ts';
import type {AltitudeMode, Placemark} from '../geo-file.ts';
import {BadGeometry} from '../geometry.ts';
import {isOnEarth} from '../to-degrees.ts';
import {parseCoordinates, toPosition} from './coordinates.ts';
import {closeRing, toPolygons} from './rings.ts';
import {childOf, childrenOf, flagOf, numberOf, textOf, type XmlElement} from './xml.ts';

type Simple = Point | LineString | Polygon;

export interface Shapes {
  geometry: Geometry;
  parts: Placemark['parts'];
  /** The gx:Tracks among the parts. */
  tracks: XmlElement[];
}

const SIMPLE = /^(Point|Model|LineString|LinearRing|Polygon|Track)$/;
/** With KML 2.0's GeometryCollection, and the likes of MultiLineString, which some programs write. */
const COLLECTION = /^(Multi|GeometryCollection$)/;
/** Most placemarks have these parts, and share them. */
const ON_GROUND: Placemark['parts'] = [{altitudeMode: 'clampToGround', extrude: false}];

/** A Placemark's geometries as one, or null if it has none. */
export function* readShapes(placemark: XmlElement): Steps<Shapes | null> {
  const members: Simple[] = [];
  const parts: Placemark['parts'][number][] = [];
  const tracks: XmlElement[] = [];
  for (const [element, altitudeMode] of simplesIn(placemark, 'clampToGround')) {
    for (const member of yield* readSimple(element)) {
      members.push(member);
      parts.push({altitudeMode, extrude: flagOf(element, 'extrude') ?? false});
      if (element.name === 'Track') tracks.push(element);
    }
    if (members.length > 1) yield;
  }
  if (members.length === 0) return null;
  const [{altitudeMode, extrude}] = parts;
  const isUsual = parts.length === 1 && altitudeMode === 'clampToGround' && !extrude;
  return {geometry: combine(members), parts: isUsual ? ON_GROUND : parts.slice(), tracks};
}

/** A geometry that has lost its closing tag has the next ones within it. */
function simplesIn(parent: XmlElement, outerMode: AltitudeMode): [XmlElement, AltitudeMode][] {
  const found: [XmlElement, AltitudeMode][] = [];
  const visit = ({name, children}: XmlElement, inherited: AltitudeMode): void => {
    for (const element of children) {
      const isSimple = SIMPLE.test(element.name);
      if (
        isSimple
          ? name === 'Polygon' && element.name === 'LinearRing'
          : !COLLECTION.test(element.name)
      )
        continue;
      const mode = altitudeModeOf(element) ?? inherited;
      if (isSimple) found.push([element, mode]);
      visit(element, mode);
    }
  };
  visit(parent, outerMode);
  return found;
}

function combine(members: Simple[]): Geometry {
  const [{type}] = members;
  if (members.length === 1) return members[0];
  if (members.some(member => member.type !== type)) {
    return {type: 'GeometryCollection', geometries: members};
  }
  return {type: `Multi${type}`, coordinates: members.map(member => member.coordinates)} as Geometry;
}

function altitudeModeOf(element: XmlElement): AltitudeMode | undefined {
  const mode = textOf(element, 'altitudeMode');
  if (!mode) return undefined;
  if (mode === 'absolute') return mode;
  return mode.startsWith('relative') ? 'relativeToGround' : 'clampToGround';
}

function* readSimple(element: XmlElement): Steps<Simple[]> {
  switch (element.name) {
    case 'Point':
      return (yield* readCoordinates(element)).map(coordinates => ({type: 'Point', coordinates}));
    case 'Model': {
      const location = childOf(element, 'Location');
      const place = ['longitude', 'latitude'].map(name => textOf(location, name) ?? '');
      return place[0] ? [{type: 'Point', coordinates: toPosition(place)}] : [];
    }
    case 'Polygon': {
      const [outer, inner]: Position[][][] = [[], []];
      yield* readRings(element, outer, outer, inner);
      return toPolygons(outer, inner).map(coordinates => ({type: 'Polygon', coordinates}));
    }
    case 'Track': {
      const coordinates: Position[] = [];
      for (const coord of childrenOf(element, 'coord')) {
        // An empty coord marks a time for which there is no position.
        const text = coord.text.trim();
        if (text) coordinates.push(toPosition(text.split(/[\s,]+/)));
        yield;
      }
      if (coordinates.length === 1) return [{type: 'Point', coordinates: coordinates[0]}];
      return coordinates.length > 0 ? [{type: 'LineString', coordinates}] : [];
    }
    default: {
      const path = yield* readCoordinates(element);
      const coordinates = element.name === 'LinearRing' ? closeRing(path) : path;
      return path.length > 0 ? [{type: 'LineString', coordinates}] : [];
    }
  }
}

/** Programs leave out the boundary or the LinearRing, or put many rings in one boundary. */
function* readRings(
  parent: XmlElement,
  rings: Position[][],
  outer: Position[][],
  inner: Position[][]
): Steps {
  for (const element of parent.children) {
    const {name} = element;
    if (name === 'coordinates') {
      const ring = yield* parseCoordinates(element.text, false);
      if (ring.length > 0) rings.push(closeRing(ring));
    } else if (
      /^(LinearRing|(outer|inner)BoundaryIs)$/i.test(name) ||
      (name === 'LineString' && parent.name !== 'Polygon')
    ) {
      const side = /^inner/i.test(name) ? inner : /^outer/i.test(name) ? outer : rings;
      yield* readRings(element, side, outer, inner);
    }
  }
}

/** Scripts may write a `<coordinates>` for each position. */
function* readCoordinates(element: XmlElement): Steps<Position[]> {
  const lists: Position[][] = [];
  for (const {text} of childrenOf(element, 'coordinates')) {
    lists.push(yield* parseCoordinates(text, element.name === 'Point'));
  }
  return lists.length === 1 ? lists[0] : lists.flat();
}

/** A GroundOverlay's lower left, upper left, upper right and lower right corners. */
export function readCorners(overlay: XmlElement): [number, number][] {
  const quad = childOf(overlay, 'LatLonQuad');
  const corners = quad
    ? quadCorners(runAtOnce(readCoordinates(quad)))
    : boxCorners(childOf(overlay, 'LatLonBox'));
  if (corners.length === 4 && corners.every(([x, y]) => isOnEarth(x, y))) return corners;
  throw new BadGeometry('it has no four corners in longitude and latitude');
}

/** A quad goes the other way round. */
function quadCorners([first, ...rest]: Position[]): [number, number][] {
  return first ? [first, ...rest.slice(0, 3).reverse()].map(([x, y]) => [x, y]) : [];
}

function boxCorners(box: XmlElement | undefined): [number, number][] {
  const [west, south, given, north] = ['west', 'south', 'east', 'north'].map(
    side => numberOf(box, side) ?? NaN
  );
  const east = given < west ? given + 360 : given;
  const corners: [number, number][] = [
    [west, south],
    [west, north],
    [east, north],
    [east, south]
  ];
  const angle = ((numberOf(box, 'rotation') ?? 0) * Math.PI) / 180;
  if (angle === 0) return corners;
  // It turns on the ground, where a degree of longitude is shorter than one of latitude.
  const [centerX, centerY] = [(west + east) / 2, (south + north) / 2];
  const squash = Math.cos((centerY * Math.PI) / 180);
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return corners.map(([longitude, latitude]) => {
    const [x, y] = [(longitude - centerX) * squash, latitude - centerY];
    return [centerX + (x * cosine - y * sine) / squash, centerY + x * sine + y * cosine];
  });
}
