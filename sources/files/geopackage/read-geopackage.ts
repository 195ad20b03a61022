import type {Geometry} from 'geojson';
import {describe} from '../../../src/describe.ts';
import type {Steps} from '../../../src/request/slices.ts';
import {addFolder, blankRow, FileLayer, type Properties} from '../file-layer.ts';
import {BadGeometry} from '../geometry.ts';
import type {Reading} from '../reading.ts';
import {parseWkb} from '../wkb.ts';
import {parseColumns, type SqlColumn} from './columns.ts';
import {SqliteFile, type SqlRow} from './sqlite.ts';

/** The bytes of a geometry's envelope, by the code in its flags. */
const ENVELOPE_SIZES = [0, 32, 48, 48, 64];

interface Table {
  columns: SqlColumn[];
  rows: Iterable<SqlRow>;
}

/** Reads each table of features as a folder. */
export function* readGeoPackage(bytes: Uint8Array, reading: Reading): Steps {
  const database = new SqliteFile(bytes);
  const tables = tablesOf(database);
  const readAll = (name: string): Properties[] => {
    const {columns = [], rows = []} = tables.get(name) ?? {};
    return Array.from(rows, row =>
      Object.fromEntries(
        columns.map((column, at) => [column.name.toLowerCase(), cellOf(row, column, at)])
      )
    );
  };
  if (!tables.has('gpkg_contents')) {
    const kind = tables.has('tiles') ? 'an MBTiles file of tiles' : 'an SQLite database';
    throw new Error(`is ${kind}, not a GeoPackage: export its features as one`);
  }
  const systems = readAll('gpkg_spatial_ref_sys');
  const shapes = new Map(readAll('gpkg_geometry_columns').map(row => [keyOf(row.table_name), row]));
  const others: string[] = [];

  for (const {table_name: name, data_type: kind} of readAll('gpkg_contents')) {
    const [table, shape] = [tables.get(keyOf(name)), shapes.get(keyOf(name))];
    if (!table || !shape) {
      others.push(`${describe(name)} (${shape ? 'a view' : String(kind)})`);
      continue;
    }
    const crs = crsOf(systems.find(system => system.srs_id === shape.srs_id));
    const layer = new FileLayer(reading, crs, addFolder(reading, String(name)));
    const {columns, rows} = table;
    const place = columns.findIndex(column => keyOf(column.name) === keyOf(shape.column_name));
    const fields = [...columns.entries()].filter(([at, {isRowId}]) => at !== place && !isRowId);
    const blank = blankRow(fields.map(([, column]) => column.name));
    for (const row of rows) {
      const properties = {...blank};
      for (const [at, column] of fields) properties[column.name] = cellOf(row, column, at);
      layer.add(() => readGeometry(row.values[place], reading.maxDepth), properties, row.rowId);
      yield database.progress;
    }
  }
  if (others.length === 0) return;
  if (reading.file.folders.length === 0) {
    throw new Error(`is a GeoPackage with no table of features, but ${others.join(', ')}`);
  }
  reading.warn(`Left out what is no table of features: ${others.join(', ')}.`);
}

function tablesOf(database: SqliteFile): Map<string, Table> {
  const tables = new Map<string, Table>();
  for (const {values} of database.rows(1)) {
    const [type, name, , page, sql] = values;
    if (type !== 'table' || typeof page !== 'number' || typeof sql !== 'string') continue;
    tables.set(keyOf(name), {columns: parseColumns(sql), rows: database.rows(page)});
  }
  return tables;
}

/** Names in SQL have no letter case. */
function keyOf(name: unknown): string {
  return String(name).toLowerCase();
}

function cellOf({rowId, values}: SqlRow, column: SqlColumn, at: number): unknown {
  if (column.isRowId) return rowId;
  const value = at < values.length ? values[at] : column.defaultValue;
  // A view would keep the whole file in memory.
  if (value instanceof Uint8Array) return new Uint8Array(value);
  return column.type === 'BOOLEAN' && typeof value === 'number' ? value !== 0 : value;
}

function crsOf(system: Properties | undefined): string | null {
  const {
    organization,
    organization_coordsys_id: code,
    definition,
    definition_12_063
  } = system ?? {};
  if (/^(EPSG|ESRI)$/i.test(String(organization))) return `${String(organization)}:${String(code)}`;
  // GDAL gives a layer with no CRS one that is LOCAL_CS or ENGCRS.
  const texts = [definition, definition_12_063].map(String);
  return texts.find(text => /^(?!LOCAL_CS|ENGCRS)\w+\[/.test(text)) ?? null;
}

function readGeometry(blob: unknown, maxDepth: number): Geometry | null {
  if (blob === null || blob === undefined) return null;
  if (!(blob instanceof Uint8Array) || blob[0] !== 0x47 || blob[1] !== 0x50) {
    throw new BadGeometry("its geometry is not in a GeoPackage's form");
  }
  const start = 8 + (ENVELOPE_SIZES[(blob[3] >> 1) & 7] ?? Infinity);
  return parseWkb(blob.subarray(start), maxDepth)?.geometry ?? null;
}
