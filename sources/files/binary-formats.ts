// Hands a file that is not text to the reader of its format.
import {describe, messageOf} from '../../src/describe.ts';
import {Lazy} from '../../src/lazy.ts';
import {readBytes, type FileInput} from '../../src/request/read-bytes.ts';
import {Slices} from '../../src/request/slices.ts';
import type {Reading} from './reading.ts';
import type {NamedBytes} from './shapefile/read-shapefile.ts';
import {binaryFormatOf, EXPORT} from './signatures.ts';

const zip = /* @__PURE__ */ new Lazy('read zip files', () => import('./kml/archive.ts'));
const xlsx = /* @__PURE__ */ new Lazy('read xlsx', () => import('./xlsx/read-xlsx.ts'));
const shapefile = /* @__PURE__ */ new Lazy(
  'read shapefiles',
  () => import('./shapefile/read-shapefile.ts')
);
const geoPackage = /* @__PURE__ */ new Lazy(
  'read GeoPackage',
  () => import('./geopackage/read-geopackage.ts')
);
const flatGeobuf = /* @__PURE__ */ new Lazy(
  'read FlatGeobuf',
  () => import('./flatgeobuf/read-flatgeobuf.ts')
);
const geoParquet = /* @__PURE__ */ new Lazy(
  'read GeoParquet',
  () => import('./geoparquet/read-geoparquet.ts')
);

/** The share of the work that is done before coordinates are converted. */
const READ = 0.95;

/** Reads the file, unless it is text or a KMZ. */
export async function readBinary(
  bytes: Uint8Array<ArrayBuffer>,
  input: FileInput,
  reading: Reading
): Promise<'read' | 'text' | 'kmz'> {
  const {slices} = reading;
  switch (binaryFormatOf(bytes)) {
    case undefined:
      return 'text';
    case 'zip':
      return readZip(bytes, reading);
    case 'shapefile':
      await readShapefiles(
        await (await shapefile.load()).withSiblings(bytes, addressOf(input), reading),
        reading
      );
      break;
    case 'geopackage':
      await slices.run((await geoPackage.load()).readGeoPackage(bytes, reading), 0, READ);
      break;
    case 'flatgeobuf':
      await slices.run((await flatGeobuf.load()).readFlatGeobuf(bytes, reading), 0, READ);
      break;
    case 'geoparquet':
      await (await geoParquet.load()).readGeoParquet(bytes, reading, READ);
  }
  return 'read';
}

/** Reads the files of one or more shapefiles. Progress counts the bytes of all. */
export async function readFileList(inputs: FileInput[], reading: Reading): Promise<void> {
  const {options} = reading;
  const isSized = inputs.every(input => input instanceof Blob);
  const total = isSized ? inputs.reduce((sum, {size}) => sum + size, 0) : null;
  const files: NamedBytes[] = [];
  let size = 0;
  for (const input of inputs) {
    const name = addressOf(input).replace(/[?#].*/, '') || (input as Partial<File> | null)?.name;
    const {bytes} = await readBytes(input, {
      ...options,
      onProgress: ({loaded}) => options.onProgress?.({loaded: size + loaded, total})
    }).catch((cause: unknown) => {
      throw new Error(`has a file that ${messageOf(cause)}${name ? ` (${name})` : ''}`, {cause});
    });
    files.push({name: name ?? null, bytes});
    size += bytes.length;
  }
  reading.slices = new Slices(size, options);
  await readShapefiles(files, reading);
}

/** Empty for what has no path to tell its name by. */
function addressOf(input: FileInput): string {
  const isUrl = typeof input === 'string' || input instanceof URL;
  return isUrl && !/^(data|blob):/.test(String(input)) ? String(input) : '';
}

async function readShapefiles(files: NamedBytes[], reading: Reading): Promise<void> {
  await reading.slices.run((await shapefile.load()).readShapefiles(files, reading), 0, READ);
}

async function readZip(bytes: Uint8Array, reading: Reading): Promise<'read' | 'kmz'> {
  const archive = new (await zip.load()).Archive(bytes);
  // macOS adds a twin of each file to what it zips.
  const entries = archive.entries.filter(({name}) => !/(^|\/)\._/.test(name));
  const has = (pattern: RegExp): boolean => entries.some(({name}) => pattern.test(name));
  if (has(/^xl\/workbook\.xml$/)) {
    await reading.slices.run((await xlsx.load()).readXlsx(archive, reading), 0, READ);
  } else if (has(/\.kml$/i)) {
    return 'kmz';
  } else if (has(/\.shp$/i)) {
    const files: NamedBytes[] = [];
    for (const entry of entries.filter(({name}) => /\.(shp|shx|dbf|prj|cpg)$/i.test(name))) {
      reading.unpack(entry.size);
      files.push({name: entry.name, bytes: await reading.slices.run(archive.unpack(entry))});
    }
    await readShapefiles(files, reading);
  } else {
    const names = describe(entries.map(({name}) => name));
    const [, problem] = OTHER_ZIPS.find(([pattern]) => has(pattern)) ?? [];
    throw new Error(
      problem ?? `is a zip file with no KML or shapefile in it, but ${names}: unzip it first`
    );
  }
  return 'read';
}

const OTHER_ZIPS: [entry: RegExp, problem: string][] = [
  [
    /^(content\.xml|xl\/workbook\.bin|Index\/Document\.iwa)$/,
    'is a workbook of OpenDocument, of Numbers or in binary: save it as xlsx or CSV'
  ],
  [/\.gdbtable$/i, `is a file geodatabase: ${EXPORT}`],
  [/\.qgs$/i, 'is a QGIS project, which only points to its data: give the files of its layers'],
  [/\.(dbf|shx)$/i, 'is a zip file with parts of a shapefile, but not its .shp file']
];
