import {messageOf} from '../../src/describe.ts';
import {Lazy} from '../../src/lazy.ts';
import {checkSizeByStart} from '../../src/request/file-text.ts';
import {readJson} from '../../src/request/parse-json.ts';
import {
  nameOf,
  readBytes,
  signalOf,
  type FileInput,
  type SizeCheck
} from '../../src/request/read-bytes.ts';
import {Slices} from '../../src/request/slices.ts';
import {readBinary, readFileList} from './binary-formats.ts';
import type {GeoFile, GeoFileOptions} from './geo-file.ts';
import {Reading} from './reading.ts';
import {binaryFormatOf, FORMAT_NAMES, isGpx} from './signatures.ts';
import {toDegrees} from './to-degrees.ts';

const kml = /* @__PURE__ */ new Lazy('read KML', () => import('./kml/read-kml.ts'));
const gpx = /* @__PURE__ */ new Lazy('read GPX', () => import('./gpx/read-gpx.ts'));
const geoJson = /* @__PURE__ */ new Lazy('read GeoJSON', () => import('./read-geojson.ts'));
const csv = /* @__PURE__ */ new Lazy('read CSV', () => import('./csv/read-csv.ts'));

/**
 * Reads CSV, GeoJSON, TopoJSON, Esri JSON, KML, KMZ, GPX, a shapefile, GeoPackage, FlatGeobuf,
 * GeoParquet or xlsx, which it tells apart by their content. A list is the files of a shapefile. It
 * rejects with an error that names the file, the cause and the way out, or with the reason of an
 * aborted signal.
 */
export async function readGeoFile(
  input: FileInput | ArrayLike<FileInput>,
  options: GeoFileOptions = {}
): Promise<GeoFile> {
  const signal = signalOf(options);
  const reading = new Reading({...options, signal});
  const inputs = listOf(input);
  const main = inputs.find(file => /\.shp$/i.test(nameOf(file))) ?? inputs[0];
  try {
    if (inputs.length === 1) await readContent(main, reading);
    else await readFileList(inputs, reading);
    signal?.throwIfAborted();
    return reading.finish(await toDegrees(reading));
  } catch (cause) {
    signal?.throwIfAborted();
    const doubt = reading.hasGuessedEncoding
      ? '. It is not Unicode: if it is not Windows-1252 either, set encoding'
      : '';
    throw new Error(`${options.name ?? nameOf(main)} ${messageOf(cause)}${doubt}`, {cause});
  }
}

function listOf(input: FileInput | ArrayLike<FileInput>): FileInput[] {
  const isList =
    Array.isArray(input) || (typeof FileList === 'function' && input instanceof FileList);
  return isList ? Array.from(input as ArrayLike<FileInput>) : [input as FileInput];
}

async function readContent(input: FileInput, reading: Reading): Promise<void> {
  const checkLarge: SizeCheck = (start, size) => {
    const options = {encoding: reading.options.encoding, maxBytes: reading.maxTextBytes};
    if (!binaryFormatOf(start)) checkSizeByStart(start, size, options);
  };
  const file = await readBytes(input, {...reading.options, checkLarge});
  const slices = (reading.slices = new Slices(file.bytes.length, reading.options));
  const outcome = await readBinary(file.bytes, input, reading);
  if (outcome === 'read') return;
  const text = outcome === 'kmz' ? null : await reading.openText(file.bytes, file.contentType);
  if (text && isGpx(text)) return slices.run((await gpx.load()).readGpx(text, reading), 0, 0.95);
  if (text === null || text.format === 'xml') {
    const {readKml} = await kml.load();
    return readKml(text ?? file.bytes, file.url, reading);
  }
  switch (text.format) {
    case 'json': {
      const {readGeoJson} = await geoJson.load();
      return readGeoJson(await slices.run(readJson(text, reading.maxDepth), 0, 0.8), reading);
    }
    case 'table': {
      const {readCsv} = await csv.load();
      return slices.run(readCsv(text, reading), 0, 0.95);
    }
    case 'html':
      throw new Error('is a web page, not a file of map data');
    case 'empty':
      throw new Error('is empty');
    default:
      reading.hasGuessedEncoding = false;
      throw new Error(`is not ${FORMAT_NAMES}`);
  }
}
