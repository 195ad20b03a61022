import type {Geometry, Position} from 'geojson';
import type {GeoFeature, GeoOverlay, Placemark} from '../../sources/files/geo-file.ts';
import type {Bounds, LayerGroup} from '../../src/index.ts';
import type {Look} from './look.ts';

/** One point, line or polygon of a feature, as a sublayer's row. */
export interface Part<Shape> {
  shape: Shape;
  look: Look;
  feature: GeoFeature;
  /** What it is switched with. */
  batch: Batch;
  /** Of a body, in metres. */
  height: number;
}

/** Tells the layer which feature a part belongs to. */
export type PartMaker = <Shape>(shape: Shape, height?: number) => Part<Shape>;

/** How a geometry stands in space. */
interface Stance {
  hasHeights: boolean;
  extrude: boolean;
}

/** The lists of a batch that folders can share: those that lie under subfolders, and those over them. */
export const GROUND = ['walls', 'areas', 'outlines'] as const;
export const MARKS = ['lines', 'dots', 'icons', 'labels'] as const;

/** What is switched on and off together, sorted into one list for each draw. */
export class Batch {
  readonly overlays: GeoOverlay[] = [];
  readonly areas: Part<Position[][]>[] = [];
  /** Polygons with no fill. */
  readonly outlines: Part<Position[][]>[] = [];
  /** Extruded polygons with a level roof. */
  readonly bodies: Part<Position[][]>[] = [];
  /** The sides of whatever else is extruded. */
  readonly walls: Part<Position[][]>[] = [];
  readonly lines: Part<Position[]>[] = [];
  readonly dots: Part<Position>[] = [];
  readonly icons: Part<Position>[] = [];
  readonly labels: Part<Position>[] = [];
  /** Where shared sublayers draw it: its folder's group, and its bounds. */
  node: LayerGroup | null = null;
  bounds: Bounds | null = null;

  /** Lists some of another batch's parts too. */
  take(other: Batch, lists: typeof GROUND | typeof MARKS): void {
    for (const list of lists) (this[list] as Part<unknown>[]).push(...other[list]);
  }

  /** `hasIcon` tells whether the feature's points have a picture. */
  add(
    feature: GeoFeature,
    part: PartMaker,
    options: {absoluteHeights: boolean; hasIcon: boolean}
  ): void {
    const {placemark} = feature;
    let count = 0;
    let hasLabel = !placemark || !feature.properties.name;
    const nextStance = (): Stance => stanceOf(placemark?.parts[count++], options.absoluteHeights);
    const visit = (geometry: Geometry | null): void => {
      switch (geometry?.type) {
        case 'Point':
        case 'MultiPoint':
          for (const point of geometry.type === 'Point'
            ? [geometry.coordinates]
            : geometry.coordinates) {
            const added = this.#addPoint(point, nextStance(), part, options.hasIcon);
            if (!hasLabel && added.look.labelScale > 0) this.labels.push(added);
            hasLabel = true;
          }
          break;
        case 'LineString':
          return this.#addLine(geometry.coordinates, nextStance(), part);
        case 'MultiLineString':
          return geometry.coordinates.forEach(path => this.#addLine(path, nextStance(), part));
        case 'Polygon':
          return this.#addPolygon(geometry.coordinates, nextStance(), part);
        case 'MultiPolygon':
          return geometry.coordinates.forEach(rings => this.#addPolygon(rings, nextStance(), part));
        case 'GeometryCollection':
          return geometry.geometries.forEach(visit);
      }
    };
    visit(feature.geometry);
  }

  #addPoint(
    point: Position,
    {hasHeights, extrude}: Stance,
    part: PartMaker,
    hasIcon: boolean
  ): Part<Position> {
    const added = part(hasHeights ? point : onGround(point));
    if (added.look.pointScale > 0) (hasIcon ? this.icons : this.dots).push(added);
    if (extrude) this.lines.push(part([onGround(point), point]));
    return added;
  }

  #addLine(path: Position[], {hasHeights, extrude}: Stance, part: PartMaker): void {
    const added = part(hasHeights ? path : lowered(path));
    this.lines.push(added);
    if (extrude && added.look.isFilled) this.#addWalls(path, part);
  }

  #addPolygon(rings: Position[][], {hasHeights, extrude}: Stance, part: PartMaker): void {
    const added = part(hasHeights ? rings : rings.map(lowered));
    const height = rings[0]?.[0]?.[2];
    if (!added.look.isFilled) {
      this.outlines.push(added);
    } else if (extrude && rings.every(ring => ring.every(corner => corner[2] === height))) {
      this.bodies.push(part(rings.map(lowered), height));
      this.outlines.push(added);
    } else {
      if (extrude) for (const ring of rings) this.#addWalls(ring, part);
      this.areas.push(added);
    }
  }

  #addWalls(path: Position[], part: PartMaker): void {
    for (let at = 1; at < path.length; at++) {
      const [from, to] = [path[at - 1], path[at]];
      this.walls.push(part([[from, to, onGround(to), onGround(from)]]));
    }
  }
}

/**
 * The map has no terrain, so a height above the sea would lift a walk in the mountains kilometres
 * off it, and above the camera. Such heights count only where the user asks, or they are extruded.
 */
function stanceOf(part: Placemark['parts'][number] | undefined, absoluteHeights: boolean): Stance {
  const {altitudeMode = 'absolute', extrude = false} = part ?? {};
  if (altitudeMode === 'clampToGround') return {hasHeights: false, extrude: false};
  return {hasHeights: altitudeMode !== 'absolute' || extrude || absoluteHeights, extrude};
}

function onGround(position: Position): Position {
  return position[2] ? position.slice(0, 2) : position;
}

function lowered(path: Position[]): Position[] {
  return path.some(position => position[2]) ? path.map(onGround) : path;
}
