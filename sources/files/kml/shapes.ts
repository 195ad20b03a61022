import type {Geometry, LineString, Point, Polygon, Position} from 'geojson';
import {describe} from '../../../src/describe.ts';
import type {AltitudeMode, Placemark} from '../geo-file.ts';
import {BadGeometry, parseDecimal} from '../geometry.ts';
import {isOnEarth} from '../to-degrees.ts';
import {childOf, childrenOf, flagOf, numberOf, textOf, type XmlElement} from './xml.ts';

type Simple = Point | LineString | Polygon;

export interface Shapes {
  geometry: Geometry;
  parts: Placemark['parts'];
  /** The gx:Tracks among the parts. */
  tracks: XmlElement[];
}

/** A Placemark's geometries as one, or null if it has none. */
export function readShapes(placemark: XmlElement): Shapes | null {
  const members: Simple[] = [];
  const parts: Placemark['parts'][number][] = [];
  const tracks: XmlElement[] = [];
  const visit = (parent: XmlElement, outerMode: AltitudeMode): void => {
    for (const element of parent.children) {
      if (element.children.length === 0) continue;
      const altitudeMode = altitudeModeOf(element) ?? outerMode;
      if (element.name.startsWith('Multi')) visit(element, altitudeMode);
      const member = readSimple(element);
      if (!member) continue;
      members.push(member);
      parts.push({altitudeMode, extrude: flagOf(element, 'extrude') ?? false});
      if (element.name === 'Track') tracks.push(element);
    }
  };
  visit(placemark, 'clampToGround');
  return members.length > 0 ? {geometry: combine(members), parts, tracks} : null;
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

function readSimple(element: XmlElement): Simple | null {
  switch (element.name) {
    case 'Point': {
      const [coordinates, more] = readCoordinates(element);
      if (more)
        throw new BadGeometry(`${describe(textOf(element, 'coordinates'))} is not one point`);
      return coordinates ? {type: 'Point', coordinates} : null;
    }
    case 'Model': {
      const place = ['longitude', 'latitude'].map(name =>
        textOf(childOf(element, 'Location'), name)
      );
      return place[0] ? {type: 'Point', coordinates: toPosition(place as string[])} : null;
    }
    case 'LineString':
    case 'LinearRing': {
      const coordinates =
        element.name === 'LinearRing' ? readRing(element) : readCoordinates(element);
      return coordinates.length > 0 ? {type: 'LineString', coordinates} : null;
    }
    case 'Polygon': {
      const [outer, inner] = ['outerBoundaryIs', 'innerBoundaryIs'].map(side =>
        childrenOf(element, side)
          .flatMap(boundary => childrenOf(boundary, 'LinearRing').map(readRing))
          .filter(ring => ring.length > 0)
      );
      return outer.length > 0 ? {type: 'Polygon', coordinates: [...outer, ...inner]} : null;
    }
    case 'Track': {
      // An empty coord marks a time for which there is no position.
      const texts = childrenOf(element, 'coord').map(coord => coord.text.trim());
      const coordinates = texts.filter(Boolean).map(text => toPosition(text.split(/[\s,]+/)));
      if (coordinates.length === 1) return {type: 'Point', coordinates: coordinates[0]};
      return coordinates.length > 0 ? {type: 'LineString', coordinates} : null;
    }
    default:
      return null;
  }
}

function readRing(element: XmlElement): Position[] {
  const ring = readCoordinates(element);
  const [first, last] = [ring[0], ring[ring.length - 1]];
  if (first && (first[0] !== last[0] || first[1] !== last[1])) ring.push([...first]);
  return ring;
}

/** Spaces part the positions, but people put them after commas too, and commas after positions. */
function readCoordinates(element: XmlElement): Position[] {
  let text = textOf(element, 'coordinates');
  if (!text) return [];
  if (/\s,|,\s/.test(text)) {
    text = text.replace(/\s+/g, ' ');
    const areWhole = text.split(' ').every(tuple => /^[^,]+,[^,]/.test(tuple));
    if (!areWhole) text = text.replace(/ ?, ?/g, ',');
  }
  return text.split(/\s+/).map(tuple => toPosition(tuple.split(',')));
}

function toPosition(fields: string[]): Position {
  if (fields[fields.length - 1] === '') fields.pop();
  const position = fields.map(parseDecimal);
  if (position.length < 2 || position.length > 3 || !position.every(Number.isFinite)) {
    throw new BadGeometry(`${describe(fields.join(','))} is no position`);
  }
  return position;
}

/** A GroundOverlay's lower left, upper left, upper right and lower right corners. */
export function readCorners(overlay: XmlElement): [number, number][] {
  const quad = childOf(overlay, 'LatLonQuad');
  const corners = quad
    ? quadCorners(readCoordinates(quad))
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
