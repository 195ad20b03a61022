import type {Feature, Geometry} from 'geojson';
import {describeValue, type Position} from '../../src/index.ts';
import type {PolygonGeometry} from '../polygon/polygon-geometry.ts';

/** Marks a part as belonging to a feature. */
type Mark = <Part extends object>(part: Part) => Part;

/** Features taken apart into the rows of the layers that draw them. Coordinates are not copied. */
export class FeatureParts {
  readonly points: {position: Position}[] = [];
  readonly lines: {path: Position[]}[] = [];
  readonly polygons: {polygon: PolygonGeometry}[] = [];

  /** Adds a feature, or a bare geometry. Returns what is wrong with it, if anything is. */
  add(row: unknown, mark: Mark): string | undefined {
    if (typeof row !== 'object' || row === null) return `${describeValue(row)} is no feature`;
    const isFeature = 'geometry' in row || (row as Partial<Feature>).type === 'Feature';
    return this.#addGeometry(isFeature ? (row as Feature).geometry : (row as Geometry), mark);
  }

  #addGeometry(geometry: Geometry | null | undefined, mark: Mark): string | undefined {
    if (geometry === null || geometry === undefined) return undefined;
    if (geometry.type === 'GeometryCollection') {
      const {geometries} = geometry;
      if (!Array.isArray(geometries)) return 'its GeometryCollection has no list of geometries';
      return geometries.map(member => this.#addGeometry(member, mark)).find(Boolean);
    }

    const {type} = geometry;
    if (!/^(Multi)?(Point|LineString|Polygon)$/.test(type)) {
      return `${describeValue(type)} is no type of geometry`;
    }
    // An empty geometry is written with an empty list, or with none.
    const coordinates: unknown = geometry.coordinates ?? [];
    if (!Array.isArray(coordinates) && !ArrayBuffer.isView(coordinates)) {
      return `its ${type} has the coordinates ${describeValue(coordinates)}`;
    }
    if (type.endsWith('Polygon')) {
      this.polygons.push(mark({polygon: coordinates as PolygonGeometry}));
      return undefined;
    }
    const members = (type.startsWith('Multi') ? coordinates : [coordinates]) as (
      unknown[] | null
    )[];
    for (const member of members) {
      if (member?.length === 0) continue;
      if (type.endsWith('Point')) this.points.push(mark({position: member as Position}));
      else this.lines.push(mark({path: member as Position[]}));
    }
    return undefined;
  }
}
