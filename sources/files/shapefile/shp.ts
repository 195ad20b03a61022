import type {Geometry, MultiPolygon, Position} from 'geojson';
import {ByteView} from '../byte-view.ts';
import {groupLines, groupRings} from '../esri/group-parts.ts';
import {checkGeometry} from '../geometry.ts';

const HEADER_SIZE = 100;
const NO_SHAPE = 0;
/** With heights, these are 10 more; with measures alone, 20 more. */
const POINT = 1;
const POLYLINE = 3;
const POLYGON = 5;
const MULTI_POINT = 8;
const MULTI_PATCH = 31;
/** The parts of a multipatch. */
const [STRIP, FAN, INNER_RING, RING] = [0, 1, 3, 5];

/** The content of each record. Editing leaves dead bytes in a .shp file, which only its index skips. */
export function* recordsOf(shp: Uint8Array, shx: Uint8Array | undefined): Generator<Uint8Array> {
  const file = new ByteView(shp, 'a shapefile');
  const recordAt = (at: number): Uint8Array =>
    file.subarray(at + 8, 2 * file.uint32(at + 4, false));
  const list = shx ? new ByteView(shx, 'a shapefile') : file;
  const end = 2 * list.uint32(24, false);
  if (end > list.length || list.length < HEADER_SIZE) {
    list.fail(`its ${shx ? '.shx' : '.shp'} file has ${list.length} of ${end} bytes`);
  }
  let total = 0;
  for (let at = HEADER_SIZE; at < end;) {
    const record = recordAt(shx ? 2 * list.uint32(at, false) : at);
    if ((total += record.length) > file.length) file.fail('its records overlap');
    yield record;
    at += shx ? 8 : 8 + record.length;
  }
}

/** Whether the box in a .shp file's header could be in degrees. */
export function fitsDegrees(shp: Uint8Array): boolean {
  const file = new ByteView(shp, 'a shapefile');
  return file.list(36, 4, 8, at => file.float64(at)).every(value => !(Math.abs(value) > 361));
}

/** Measures are dropped. */
export function readShape(bytes: Uint8Array): Geometry | null {
  const record = new ByteView(bytes, null);
  const code = record.uint32(0);
  if (code === NO_SHAPE) return null;
  const type = code < 30 ? code % 10 : code;
  const hasZ = (code > 10 && code < 20) || code === MULTI_PATCH;

  const readPositions = (start: number, count: number, heights: number): Position[] =>
    record.list(start, count, 16, at => {
      const [x, y] = [record.float64(at), record.float64(at + 8)];
      const z = hasZ ? record.float64(heights + (at - start) / 2) : NaN;
      // What is below -1e38 stands for no value.
      return z > -1e38 ? [x, y, z] : [x, y];
    });
  // The range of the heights stands between the positions and them.
  const readRun = (start: number, count: number): Position[] =>
    readPositions(start, count, start + 16 * count + 16);

  if (type === POINT)
    return checkGeometry({type: 'Point', coordinates: readPositions(4, 1, 20)[0]});
  if (type === MULTI_POINT) {
    return checkGeometry({type: 'MultiPoint', coordinates: readRun(40, record.uint32(36))});
  }
  if (type !== POLYLINE && type !== POLYGON && type !== MULTI_PATCH) {
    return record.fail(`the shape has the unknown type ${code}`);
  }
  const count = record.uint32(36);
  const integers = (start: number): number[] =>
    record.list(start, count, 4, at => record.uint32(at));
  const starts = integers(44);
  if (starts.some((start, at) => start < starts[at - 1])) record.fail('its parts are out of order');
  const positions = readRun(44 + count * (type === MULTI_PATCH ? 8 : 4), record.uint32(40));
  const parts = starts.map((start, at) => positions.slice(start, starts[at + 1]));
  if (type === MULTI_PATCH) return checkGeometry(fromPatches(parts, integers(44 + 4 * count)));
  return checkGeometry(type === POLYGON ? groupRings(parts) : groupLines(parts));
}

function fromPatches(parts: Position[][], types: number[]): MultiPolygon {
  const polygons: Position[][][] = [];
  parts.forEach((part, at) => {
    const type = types[at];
    if (type === STRIP || type === FAN) {
      for (let last = 2; last < part.length; last++) {
        const first = type === FAN ? 0 : last - 2;
        // Positions are converted in place, so none may stand twice.
        polygons.push([[first, last - 1, last, first].map(index => [...part[index]])]);
      }
    } else if ((type === INNER_RING || type === RING) && polygons.length > 0) {
      polygons[polygons.length - 1].push(part);
    } else {
      polygons.push([part]);
    }
  });
  return {type: 'MultiPolygon', coordinates: polygons};
}
