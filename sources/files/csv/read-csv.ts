import type {Geometry} from 'geojson';
import {readTable} from '../../../src/request/table/read-table.ts';
import {isMissing, typeCells} from '../../../src/request/table/type-cells.ts';
import type {Reading} from '../reading.ts';
import {findColumns, findPairs, namesCoordinates, type Columns} from './find-columns.ts';
import {parseCoordinate} from './parse-coordinate.ts';
import {parseWkt} from './parse-wkt.ts';
import {axesOf, pairReader} from './read-pair.ts';

interface Place {
  geometry: Geometry;
  crs: string | null;
}

const SUMMARY = /^((grand )?total|sum(me)?|gesamt|average|mean):?$/i;

/** Reads a table with a feature in each row. Its cells, but for WKT, become the properties. */
export function readCsv(text: string, reading: Reading): void {
  const {csv = {}} = reading.options;
  const table = readTable(text, csv, cells => namesCoordinates(cells, csv));
  const columns = findColumns(table, csv);
  reading.words = {item: 'row', place: 'line'};

  if (endsWithTotal(table.rows, columns)) {
    table.rows.pop();
    reading.warn(`Left out line ${table.lines.pop()}, which sums up the rows above it.`);
  }

  const axes = columns.length === 2 ? axesOf(table, columns) : [];
  const readPair = pairReader(table, axes, reading);
  const readPlace = (cells: string[]): Place | null => {
    if (columns.some(at => isMissing(cells[at]))) return null;
    if (columns.length === 1) return parseWkt(cells[columns[0]], reading.maxDepth);
    return {geometry: {type: 'Point', coordinates: readPair(cells)}, crs: null};
  };

  const places: (Place & {number: number})[] = [];
  // Rows with no place, such as totals and footnotes, get no say in the types of the columns.
  const rows = table.rows.filter((cells, at) => {
    const number = table.lines[at];
    const place = reading.attempt(number, () => readPlace(cells));
    if (!place) refuseOtherHeader(cells, columns, number);
    return place && places.push({geometry: place.geometry, crs: place.crs, number});
  });
  const {headers} = table;
  if (columns.length === 1) for (const cells of [headers, ...rows]) cells.splice(columns[0], 1);
  const coordinateHeaders = columns.length === 2 ? columns.map(at => headers[at]) : [];
  // Beside their minutes or hemispheres, degrees stay as they are written.
  const isWhole = axes.every(({parts, side}) => parts.length === 1 && side === undefined);

  const objects = typeCells({...table, rows}, csv, (warning, header) => {
    if (!coordinateHeaders.includes(header)) reading.warn(warning);
  });
  places.forEach(({geometry, crs, number}, at) => {
    const properties = objects[at];
    if (geometry.type === 'Point' && isWhole) {
      coordinateHeaders.forEach((name, axis) => (properties[name] = geometry.coordinates[axis]));
    }
    reading.entries.push({feature: {type: 'Feature', geometry, properties}, crs, number});
  });
}

/** The word alone proves nothing: there are filling stations called Total. */
function endsWithTotal(rows: string[][], columns: Columns): boolean {
  const last = rows[rows.length - 1];
  if (rows.length < 3 || !last.some(cell => SUMMARY.test(cell))) return false;
  return columns.every(at => {
    const values = rows
      .slice(0, -1)
      .map(row => parseCoordinate(row[at], ''))
      .filter(Number.isFinite);
    const sum = values.reduce((a, b) => a + b, 0);
    const stated = parseCoordinate(last[at], '');
    return [sum, sum / values.length].some(value => Math.abs(value - stated) < 1e-4);
  });
}

/** Where tables were pasted under each other, the second may have its columns in another order. */
function refuseOtherHeader(cells: string[], columns: Columns, line: number): void {
  if (columns.length === 1 || columns.some(at => isMissing(cells[at]))) return;
  if (cells.some(cell => /^-?\d/.test(cell))) return;
  const pairs = findPairs(cells);
  if (pairs.length === 0 || pairs.some(pair => String(pair) === String(columns))) return;
  throw new Error(
    `has a second header on line ${line}, with its coordinates in other columns. Give both ` +
      'tables the same columns, or a file each'
  );
}
