// One set of features in each format that GDAL writes, and what GDAL reads from those files.
import {mkdtempSync, readdirSync, readFileSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {withGdal} from './gdal.js';

const square = (x, y, size) =>
  `(${x} ${y},${x} ${y + size},${x + size} ${y + size},${x + size} ${y},${x} ${y})`;

const FIELDS = {
  name: 'String',
  count: 'Integer',
  big: 'Integer64',
  share: 'Real',
  day: 'Date',
  note: 'String'
};
const ROWS = [
  ['Zürich œ €', -7, 2 ** 40, 1.234, '2024-02-29', 'a "quoted", <b>text</b>'],
  ['00501', 0, null, null, null, null],
  [null, 70_000, -1, -0.5, '1969-12-31', 'x'.repeat(200)]
];
const LAYERS = {
  points: ['POINT Z (-1 52 30)', 'POINT Z (-2.5 53.25 -4)', 'POINT Z (0 51 0)', null],
  spots: ['MULTIPOINT (-1 52,-2 53)'],
  lines: ['LINESTRING (-1 52,-2 53)', 'MULTILINESTRING ((-1 52,-2 53),(-3 52,-3 53,-4 54))'],
  // An island with a lake of its own lies in the first lake.
  areas: [
    `POLYGON (${square(-4, 51, 3)},${square(-3, 52, 1)})`,
    `MULTIPOLYGON ((${square(-4, 51, 4)},${square(-3.5, 51.5, 3)}),(${square(-3, 52, 2)},${square(-2.5, 52.5, 1)}))`
  ]
};

/** Enough rows, and long enough ones, for an SQLite table to have inner pages and overflow pages. */
const MANY = Array.from({length: 150}, (_, at) => {
  const path = Array.from(
    {length: at % 50 ? 2 : 700},
    (_, step) => `${step / 1000} ${50 + at / 100}`
  );
  return `LINESTRING (${path})`;
});

const sample = (file, driver, layers, more) => ({
  file,
  driver,
  layers: Object.fromEntries(layers.map(name => [name, LAYERS[name]])),
  crs: 'EPSG:4326',
  fields: FIELDS,
  rows: ROWS,
  options: [],
  ...more
});
const ALL = Object.keys(LAYERS);
const UTF8 = {options: ['ENCODING=UTF-8']};
const named = (name, encoding) => ({
  fields: {name: 'String'},
  rows: [[name]],
  options: [`ENCODING=${encoding}`]
});
const MIXED = [
  'GEOMETRYCOLLECTION (POINT (1 2),LINESTRING (1 2,3 4))',
  'POINT ZM (1 2 3 4)',
  ...LAYERS.areas
];

const TIN = 'TIN Z (((0 0 0,0 1 2,1 1 0,0 0 0)),((0 0 0,1 1 0,1 0 5,0 0 0)))';

const SAMPLES = [
  sample('all.shp.zip', 'ESRI Shapefile', ALL, UTF8),
  sample('grid.shp', 'ESRI Shapefile', ['areas'], {...UTF8, crs: 'EPSG:27700'}),
  sample('latin.shp', 'ESRI Shapefile', ['spots'], named('Zürich', 'LDID/87')),
  sample('dos.shp', 'ESRI Shapefile', ['spots'], named('Łódź', 'LDID/100')),
  sample('japan.shp', 'ESRI Shapefile', ['spots'], named('東京', 'CP932')),
  sample('measured.shp', 'ESRI Shapefile', [], {
    ...UTF8,
    layers: {m: ['LINESTRING M (1 2 3,4 5 6)']}
  }),
  sample('raised.shp', 'ESRI Shapefile', [], {
    ...UTF8,
    layers: {z: ['POLYGON ZM ((0 0 1 9,0 1 2 9,1 1 3 9,0 0 1 9))']}
  }),
  sample('patch.shp', 'ESRI Shapefile', [], {
    layers: {tin: [TIN]},
    options: ['SHPT=MULTIPATCH', 'ENCODING=UTF-8']
  }),
  sample('all.gpkg', 'GPKG', [], {layers: {...LAYERS, 'mixed, "odd"': MIXED, many: MANY}}),
  sample('grid.gpkg', 'GPKG', ['areas'], {crs: '+proj=laea +lat_0=52 +lon_0=-2 +datum=WGS84'}),
  ...ALL.map(name => sample(`${name}.fgb`, 'FlatGeobuf', [name], {options: ['SPATIAL_INDEX=NO']})),
  sample('mixed.fgb', 'FlatGeobuf', [], {layers: {mixed: MIXED.filter(wkt => !/ZM/.test(wkt))}}),
  sample('grid.fgb', 'FlatGeobuf', [], {layers: {many: MANY.slice(1, 40)}, crs: 'EPSG:27700'}),
  sample('trip.gpx', 'GPX', [], {
    layers: {
      waypoints: LAYERS.points.slice(0, 2),
      routes: [LAYERS.lines[0]],
      tracks: [LAYERS.lines[1]]
    },
    fields: {name: 'String', desc: 'String'},
    rows: [
      ['Zürich œ €', 'a <b>text</b>'],
      ['00501', null]
    ]
  }),
  sample('book.xlsx', 'XLSX', [], {
    layers: {Städte: [null, null, null], More: [null]},
    fields: {lon: 'Real', lat: 'Real', ...FIELDS},
    rows: ROWS.map((row, at) => [8.125 + at, 47.375, ...row])
  })
];

const PROGRAM = `
import os
WGS84 = crs_of('EPSG:4326')
def write(item, path):
    crs = crs_of(item['crs'])
    file = ogr.GetDriverByName(item['driver']).CreateDataSource(path)
    for name, texts in item['layers'].items():
        shapes = [text and ogr.CreateGeometryFromWkt(text, WGS84) for text in texts]
        types = {shape.GetGeometryType() for shape in shapes if shape}
        kind = types.pop() if len(types) == 1 else ogr.wkbUnknown if types else ogr.wkbNone
        layer = file.CreateLayer(name, crs, kind, item['options'])
        for field, of in item['fields'].items():
            if layer.FindFieldIndex(field, True) < 0:
                layer.CreateField(ogr.FieldDefn(field, getattr(ogr, 'OFT' + of)))
        for at, shape in enumerate(shapes):
            feature = ogr.Feature(layer.GetLayerDefn())
            for field, value in zip(item['fields'], item['rows'][at % len(item['rows'])]):
                if value is not None: feature[field] = value
            if shape:
                shape.TransformTo(crs)
                feature.SetGeometry(shape)
            layer.CreateFeature(feature)

def read(path):
    file = gdal.OpenEx(path)
    for layer in (file.GetLayer(at) for at in range(file.GetLayerCount())):
        if layer.GetName().endswith('_points'): continue
        for feature in layer:
            shape = feature.GetGeometryRef()
            if shape and shape.GetSpatialReference(): shape.TransformTo(WGS84)
            if shape and shape.GetGeometryName() == 'TIN': shape = ogr.ForceToMultiPolygon(shape)
            if shape: shape.SetMeasured(False)
            geometry = shape and json.loads(shape.ExportToJson())
            yield {'layer': layer.GetName(), 'geometry': geometry, 'properties': feature.items()}

def run(item):
    path = os.path.join(item['folder'], item['file'])
    gdal.SetConfigOption('OGR_XLSX_HEADERS', 'FORCE')
    if 'text' in item: open(path, 'w').write(item['text'])
    else: write(item, path)
    return list(read(path))
`;

/** GDAL reads Esri JSON, but does not write it. */
const esri = (file, geometryType, geometries, more) => ({
  file,
  text: JSON.stringify({
    geometryType,
    spatialReference: {wkid: 102100, latestWkid: 3857},
    fields: [
      {name: 'OBJECTID', type: 'esriFieldTypeOID'},
      {name: 'name', type: 'esriFieldTypeString'}
    ],
    features: geometries.map((geometry, at) => ({
      attributes: {OBJECTID: at + 1, name: at ? null : 'Zürich'},
      geometry
    })),
    ...more
  })
});
// prettier-ignore
const clockwise = (x, size) => [[x, x], [x, x + size], [x + size, x + size], [x + size, x], [x, x]];
const ESRI = [
  esri('points.json', 'esriGeometryPoint', [{x: 530_000, y: 180_000}, null], {
    spatialReference: {wkid: 27700}
  }),
  esri('lines.json', 'esriGeometryPolyline', [
    {paths: [clockwise(0, 5000)]},
    {paths: [clockwise(0, 5000), clockwise(9000, 500)]}
  ]),
  esri('areas.json', 'esriGeometryPolygon', [
    {rings: [clockwise(0, 5000), clockwise(9000, 500), clockwise(1000, 500).reverse()]}
  ])
];

/** By the name of its main file, each sample's `files` and the `features` that GDAL finds in them. */
export function writeSamples() {
  const folder = mkdtempSync(join(tmpdir(), 'formats-'));
  try {
    const samples = [...SAMPLES, ...ESRI];
    const results = withGdal(
      PROGRAM,
      samples.map(item => ({...item, folder}))
    );
    const fileOf = name => new File([readFileSync(join(folder, name))], name);
    const isPart = (name, file) =>
      /\.(shp|shx|dbf|prj|cpg)$/.test(name) && `${name.slice(0, -3)}shp` === file;
    return Object.fromEntries(
      samples.map(({file}, at) => {
        const names = readdirSync(folder).filter(name => name === file || isPart(name, file));
        return [file, {files: names.map(fileOf), features: results[at]}];
      })
    );
  } finally {
    rmSync(folder, {recursive: true});
  }
}

export function parquetSample(name) {
  return new File([readFileSync(new URL(`../fixtures/${name}`, import.meta.url))], name);
}
