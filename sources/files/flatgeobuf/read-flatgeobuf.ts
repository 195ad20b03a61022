// The format's own library would install OpenLayers and a WebAssembly file for every user, and takes
// a file that is cut short for a whole one.
import type {Geometry, Position} from 'geojson';
import type {Steps} from '../../../src/request/slices.ts';
import {ByteView} from '../byte-view.ts';
import {FileLayer} from '../file-layer.ts';
import {checkGeometry} from '../geometry.ts';
import type {Reading} from '../reading.ts';
import {fromMembers, fromPositions, fromRings, nestingOf} from '../simple-features.ts';
import {FlatTable} from './flat-table.ts';
import {propertyReader} from './properties.ts';

/** The numbers of the fields in the format's schema. */
const HEADER = {type: 2, columns: 7, count: 8, nodeSize: 9, crs: 10};
const CRS = {organization: 0, code: 1, wkt: 4};
const FEATURE = {geometry: 0, properties: 1, columns: 2};
const GEOMETRY = {ends: 0, xy: 1, z: 2, type: 6, parts: 7};

const MAGIC_SIZE = 8;
const NODE_BYTES = 40;
const [POLYGON, MULTI_POINT, MULTI_LINE_STRING, TIN] = [3, 4, 5, 16];

export function* readFlatGeobuf(bytes: Uint8Array, reading: Reading): Steps {
  const file = new ByteView(bytes, 'a FlatGeobuf file');
  if (file.uint8(3) !== 3)
    throw new Error(`is FlatGeobuf of version ${bytes[3]}, and only 3 is read`);
  const messageAt = (at: number): ByteView => file.part(at + 4, file.uint32(at));
  const header = new FlatTable(messageAt(MAGIC_SIZE));
  const {view} = header;
  // 0 if the writer did not know.
  const count = Number(header.scalar(HEADER.count, at => view.uint64(at)) ?? 0);
  const nodeSize = header.scalar(HEADER.nodeSize, at => view.uint16(at)) ?? 16;
  const type = header.byte(HEADER.type);
  const readProperties = propertyReader(header.tables(HEADER.columns));
  const layer = new FileLayer(reading, crsOf(header.table(HEADER.crs)));

  let found = 0;
  for (
    let at = MAGIC_SIZE + 4 + view.length + indexSize(count, nodeSize);
    at < file.length;
    found++
  ) {
    const feature = new FlatTable(messageAt(at));
    const columns = feature.tables(FEATURE.columns);
    const read = columns.length > 0 ? propertyReader(columns) : readProperties;
    layer.add(
      () => readGeometry(feature.view.bytes, type, reading.maxDepth),
      read(feature.vector(FEATURE.properties))
    );
    at += 4 + feature.view.length;
    yield at / file.length;
  }
  if (found < count) file.fail(`it has ${found} of ${count} features`);
}

/** The bytes of the packed R-tree that stands before the features. */
function indexSize(count: number, nodeSize: number): number {
  if (count === 0 || nodeSize === 0) return 0;
  let [level, nodes] = [count, count];
  do nodes += level = Math.ceil(level / Math.max(nodeSize, 2));
  while (level > 1);
  return nodes * NODE_BYTES;
}

function crsOf(crs: FlatTable | undefined): string | null {
  const code = crs?.scalar(CRS.code, at => crs.view.uint32(at));
  const organization = crs?.text(CRS.organization) || 'EPSG';
  if (code && /^(EPSG|ESRI)$/i.test(organization)) return `${organization}:${code}`;
  return crs?.text(CRS.wkt) || null;
}

function readGeometry(feature: Uint8Array, layerType: number, maxDepth: number): Geometry | null {
  const view = new ByteView(feature, null);
  // Parts that were made to share their bytes could be any multiple of them.
  let bytesLeft = view.length;

  const read = (table: FlatTable, defaultType: number, depth: number): Geometry => {
    if (depth > maxDepth) view.fail(`it nests deeper than maxDepth, ${maxDepth}`);
    const type = table.byte(GEOMETRY.type) || defaultType;
    const [xy, z] = [table.vector(GEOMETRY.xy, 8), table.vector(GEOMETRY.z, 8)];
    if ((bytesLeft -= 4 + xy.length) < 0) view.fail('its parts overlap');
    const positions = xy.list(0, xy.length >> 4, 16, (at): Position => {
      const height = z.length > 0 ? z.float64(at / 2) : NaN;
      const [x, y] = [xy.float64(at), xy.float64(at + 8)];
      return Number.isNaN(height) ? [x, y] : [x, y, height];
    });
    const ends = table.list(GEOMETRY.ends, 4, at => view.uint32(at));
    if (ends.some((end, at) => end < ends[at - 1])) view.fail('its parts are out of order');
    const runs =
      ends.length > 0 ? ends.map((end, at) => positions.slice(ends[at - 1], end)) : [positions];

    if (type === MULTI_POINT) return {type: 'MultiPoint', coordinates: positions};
    if (type === MULTI_LINE_STRING) return {type: 'MultiLineString', coordinates: runs};
    if (type === TIN) return {type: 'MultiPolygon', coordinates: runs.map(ring => [ring])};
    const nesting = nestingOf(type) ?? view.fail(`it has the unknown type ${type}`);
    if (nesting === 'rings') return fromRings(runs);
    if (nesting !== 'members') return fromPositions(type, positions);
    const parts = table.tables(GEOMETRY.parts);
    return fromMembers(
      type,
      parts.map(part => read(part, POLYGON, depth + 1))
    );
  };

  const root = new FlatTable(view).table(FEATURE.geometry);
  return root ? checkGeometry(read(root, layerType, 1)) : null;
}
