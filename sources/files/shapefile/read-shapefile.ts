import {describe, messageOf} from '../../../src/describe.ts';
import {decodeText} from '../../../src/request/decode-text.ts';
import {readBytes} from '../../../src/request/read-bytes.ts';
import {portion, type Steps} from '../../../src/request/slices.ts';
import {addFolder, FileLayer} from '../file-layer.ts';
import type {Placemark} from '../geo-file.ts';
import type {Reading} from '../reading.ts';
import {shapefilePartOf, type ShapefilePart} from '../signatures.ts';
import {openDbf} from './dbf.ts';
import {fitsDegrees, readShape, recordsOf} from './shp.ts';

/** One of the files of a shapefile. Without a name, its content tells which. */
export interface NamedBytes {
  name: string | null;
  bytes: Uint8Array;
}

type Parts = Partial<Record<ShapefilePart, Uint8Array>>;

/** Reads the shapefiles among some files. Where there are several, each is a folder. */
export function* readShapefiles(files: readonly NamedBytes[], reading: Reading): Steps {
  const sets = new Map<string, {name: string; parts: Parts}>();
  for (const {name, bytes} of files) {
    const [, stem = '', extension] = /^(.*)\.(\w+)$/.exec(name ?? '') ?? [];
    const part = extension?.toLowerCase() ?? shapefilePartOf(bytes) ?? 'other';
    const key = stem.normalize().toLowerCase();
    const set = sets.get(key) ?? {name: stem.replace(/.*\//, ''), parts: {}};
    if (name === null && part in set.parts) {
      throw new Error(`is a list with two .${part} files: give Files, whose names tell them apart`);
    }
    sets.set(key, {...set, parts: {...set.parts, [part]: bytes}});
  }
  const layers = [...sets.values()].flatMap(({name, parts: {shp, ...others}}) =>
    shp ? {name, shp, others} : []
  );
  if (layers.length === 0) {
    throw new Error(
      'is a list of files with no .shp file. Only the files of a shapefile are read together'
    );
  }
  for (const {name, parts} of sets.values()) {
    // ArcGIS keeps its metadata in a .shp.xml file.
    if (parts.shp || /\.shp$/i.test(name)) continue;
    reading.warn(`Left out ${describe(name)}, which has no .shp file.`);
  }
  for (const [at, {name, shp, others}] of layers.entries()) {
    const placemark = layers.length > 1 ? addFolder(reading, name) : undefined;
    const steps = readLayer(shp, others, {name, placemark}, reading);
    yield* portion(steps, at / layers.length, (at + 1) / layers.length);
  }
}

/**
 * A .shp file, and those of its name that lie beside it on its server. `address` is the one that the
 * user gave, not where a redirect led: their headers must go to no other host.
 */
export async function withSiblings(
  shp: Uint8Array,
  address: string,
  reading: Reading
): Promise<NamedBytes[]> {
  const [, stem, given, query = ''] = /^([^?#]*)\.(shp)([?#].*)?$/i.exec(address) ?? [];
  const fetchPart = async (part: ShapefilePart): Promise<NamedBytes[]> => {
    const url = `${stem}.${given === 'SHP' ? part.toUpperCase() : part}${query}`;
    try {
      const {bytes} = await readBytes(url, {...reading.options, onProgress: undefined});
      // A server may answer every address with its home page.
      return shapefilePartOf(bytes) === part ? [{name: null, bytes}] : [];
    } catch (cause) {
      if (/^answered HTTP (40[034]|410)/.test(messageOf(cause))) return [];
      throw new Error(`has a .${part} file that ${messageOf(cause)}`, {cause});
    }
  };
  const siblings = stem
    ? await Promise.all((['dbf', 'shx', 'prj', 'cpg'] as const).map(fetchPart))
    : [];
  return [{name: null, bytes: shp}, ...siblings.flat()];
}

function* readLayer(
  shp: Uint8Array,
  {dbf, shx, prj, cpg}: Parts,
  {name, placemark}: {name: string; placemark: Placemark | undefined},
  reading: Reading
): Steps {
  const subject = placemark ? `The shapefile ${describe(name)}` : 'The shapefile';
  const crs = (prj && decodeText(prj).text.trim()) || null;
  if (!crs && !reading.options.crs) {
    if (!fitsDegrees(shp)) {
      const which = placemark ? `has ${describe(name)}, ` : 'is ';
      throw new Error(
        `${which}a shapefile that is not in degrees, with no .prj file to say what it is in. Give ` +
          'its files together or as a zip, or name its CRS in crs'
      );
    }
    reading.warn(`${subject} has no .prj file, and was taken to be in WGS 84.`);
  }
  if (!dbf) {
    reading.warn(
      `${subject} has no .dbf file, so no properties. Give its files together or as a zip.`
    );
  }
  const table = dbf && (yield* openDbf(dbf, cpg && decodeText(cpg).text, reading));
  const layer = new FileLayer(reading, crs, placemark);
  let count = 0;
  let size = 0;
  for (const record of recordsOf(shp, shx)) {
    const properties = table && count < table.length ? table.row(count) : {};
    count++;
    if (properties) layer.add(() => readShape(record), properties);
    yield (size += record.length) / shp.length;
  }
  if (table && table.length !== count) {
    throw new Error(
      `is a shapefile with ${count} shapes, but ${table.length} rows in its .dbf file: the two ` +
        'do not belong together'
    );
  }
}
