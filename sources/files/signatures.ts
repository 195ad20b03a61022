// What a file is, by its first bytes.
import type {FileText} from '../../src/request/file-text.ts';

export type BinaryFormat = 'zip' | 'shapefile' | 'geopackage' | 'flatgeobuf' | 'geoparquet';
export type ShapefilePart = 'shp' | 'shx' | 'dbf' | 'prj' | 'cpg' | 'index';

export const FORMAT_NAMES =
  'CSV, GeoJSON, TopoJSON, Esri JSON, KML, KMZ, GPX, a shapefile, GeoPackage, FlatGeobuf, GeoParquet or xlsx';

/* eslint-disable no-control-regex */
const READ: [RegExp, BinaryFormat][] = [
  [/^PK(\x03\x04|\x05\x06)/, 'zip'],
  [/^SQLite format 3\0/, 'geopackage'],
  [/^fgb[\0-\x08]fgb/, 'flatgeobuf'],
  [/^PAR1[\0-\x1f]/, 'geoparquet']
];

export const EXPORT = 'export it as a GeoPackage or GeoJSON';

/** Files that people mistake for ones that can be read. */
const NOT_READ: [RegExp, string][] = [
  [
    /^\xd0\xcf\x11\xe0/,
    'is an Excel workbook of the old kind or under a password, or another Office file: save it as xlsx or CSV'
  ],
  [/^\x1f\x8b/, 'is compressed with gzip: unpack it first'],
  [
    /^(7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|[^]{257}ustar(\0| {2}\0))/,
    'is an archive other than zip: unpack it first'
  ],
  [/^%PDF-/, 'is a PDF document, not a file of map data'],
  [/^(II[*+]\0|MM\0[*+])/, 'is a TIFF or GeoTIFF image, which has no features'],
  [
    /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF[^]{4}WEBP)/,
    'is a picture, which has no features: BitmapLayer shows one'
  ],
  [
    /^(CDF[\x01\x02\x05]|\x89HDF|GRIB[^]{3}[\x01\x02])/,
    'is a NetCDF, HDF or GRIB grid, which has no features'
  ],
  [/^PMTiles\x03/, 'is a PMTiles archive of tiles, not a file of features'],
  [/^LASF[^]{20}\x01[\0-\x04]/, 'is a LAS point cloud: read it with a loaders.gl loader'],
  [/^PARE[\0-\x1f]/, 'is an encrypted Parquet file: export it with no key'],
  [/^ARROW1\0/, 'is an Arrow or Feather file: export it as GeoParquet'],
  [/^[\x0c\x0e][^]{7}\.FIT/, 'is a FIT recording: export it as GPX'],
  [/^[^]{4}\n\tOSMHeader/, `is an OpenStreetMap PBF file: ${EXPORT}`],
  [/^\0\x01\0\0Standard (Jet|ACE)/, `is an Access database or personal geodatabase: ${EXPORT}`],
  [
    /^(AC10\d\d\0|AutoCAD Binary DXF|(\s*999\r?\n.*)?\s*0\r?\nSECTION\r?\n)/,
    `is a DWG or DXF drawing: ${EXPORT}`
  ],
  [/^(!table\s+!version|Version\s+\d+\s+Charset)/i, `is a MapInfo file: ${EXPORT}`]
];

/** The same for XML, by its root element. */
const OTHER_XML: [RegExp, string][] = [
  [/^(FeatureCollection|CityModel)$/, `is GML: ${EXPORT}`],
  [/^osm(Change)?$/, `is OpenStreetMap XML: ${EXPORT}`],
  [/^TrainingCenterDatabase$/, 'is a TCX recording: export it as GPX'],
  [/^(rss|feed)$/, `is a GeoRSS or other feed: ${EXPORT}`],
  [/^Workbook$/, 'is an Excel workbook in XML: save it as xlsx or CSV'],
  [/^svg$/, 'is an SVG picture, which has no features']
];

/** Says what XML is that is neither KML nor GPX. */
export function otherXml(root: string): Error {
  const [, problem] = OTHER_XML.find(([pattern]) => pattern.test(root)) ?? [];
  return new Error(
    problem ?? `is XML, but not KML: its root is <${root}>. Convert it to KML or GeoJSON`
  );
}

const SHAPEFILE_PARTS: [RegExp, ShapefilePart][] = [
  [/^(\0\0\x27[\n\r]\xff\xff\xfe\x70|SQT[\0-\x02])/, 'index'],
  // Its first entry is the place of the first shape, where the .shp file has that shape's number.
  [/^\0\0\x27\n\0[^]{95}\0\0\0\x32/, 'shx'],
  [/^\0\0\x27\n\0/, 'shp'],
  // A version, a date, and the high byte of a count of rows.
  [/^[\x03\x04\x30\x31\x83\x8b\xf5][^][\0-\x0c][\0-\x1f][^]{3}[\0-\x07][^]{4}\0\0/, 'dbf'],
  [/^(\xef\xbb\xbf)?\s*((GEOG|PROJ|GEOD|COMPOUND|BOUND)CR?S|COMPD_CS|LOCAL_CS)\s*\[\s*"/i, 'prj'],
  [
    /^(\xef\xbb\xbf)?(UTF-?8|((ANSI|OEM|CP|ISO|Windows)[ _-]?)?\d[\d_-]{2,6}|GBK|Big5|S(hift_)?JIS|EUC-\w\w|KOI8-\w)\s*$/i,
    'cpg'
  ]
];
/* eslint-enable no-control-regex */

function identify<Kind>(bytes: Uint8Array, kinds: [RegExp, Kind][]): Kind | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 300));
  return kinds.find(([signature]) => signature.test(start))?.[1];
}

export function isZip(bytes: Uint8Array): boolean {
  return identify(bytes, READ) === 'zip';
}

/** Whether the first element is `<gpx>`. */
export function isGpx(file: FileText): boolean {
  if (file.format !== 'xml') return false;
  const [{text}] = file.chunks();
  return /<(?:[\w.-]+:)?(\w+)/.exec(text.replace(/<!--[^]*?(-->|$)/g, ''))?.[1] === 'gpx';
}

export function shapefilePartOf(bytes: Uint8Array): ShapefilePart | undefined {
  return identify(bytes, SHAPEFILE_PARTS);
}

/** Undefined for what may be text. Throws for what is known, and can't be read. */
export function binaryFormatOf(bytes: Uint8Array): BinaryFormat | undefined {
  const part = shapefilePartOf(bytes);
  if (part === 'shp') return 'shapefile';
  if (part) {
    throw new Error(
      `is the ${part === 'index' ? 'spatial index' : `.${part} file`} of a shapefile, whose shapes ` +
        'are in its .shp file: give all its files together, or as a zip'
    );
  }
  const problem = identify(bytes, NOT_READ);
  if (problem) throw new Error(problem);
  return identify(bytes, READ);
}
