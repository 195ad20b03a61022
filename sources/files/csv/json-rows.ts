import type {Steps} from '../../../src/request/slices.ts';
import {findPairs} from '../../../src/request/table/find-pairs.ts';
import type {Table} from '../../../src/request/table/read-table.ts';
import {Sample} from '../../../src/request/table/sample.ts';
import {isObject, type JsonObject} from '../geometry.ts';
import type {Reading} from '../reading.ts';
import {NoColumns} from './find-columns.ts';
import {placerFor} from './place-rows.ts';

/** A row's key, and one within its value, as in `location.lat`. */
type Path = [key: string, inner?: string];

/** Rows with more keys than this among them have data for keys, and are no table. */
const MAX_COLUMNS = 1000;
const MAX_WRAPPERS = 3;

/**
 * Reads JSON of plain rows, whose geometries are found as a table's are, and whose values stay as
 * they are. False if it has no such rows.
 */
export function* readJsonRows(json: unknown, reading: Reading): Steps<boolean> {
  const rows = rowsIn(json);
  if (!rows.some(isObject)) return false;
  reading.expect(rows.length);
  const paths = yield* pathsIn(rows);
  const cellsOf = (row: unknown): string[] => paths.map(path => textAt(row, path));
  const forEachRow: Table['forEachRow'] = function* (visit) {
    for (let at = 0; at < rows.length; at++) {
      visit(cellsOf(rows[at]), at + 1);
      yield at / rows.length;
    }
  };
  const sample = new Sample();
  yield* forEachRow(cells => sample.add(cells));
  const headers = paths.map(path => path.join('.'));
  const table = {delimiter: ',', headers, length: rows.length, sample: sample.rows, forEachRow};

  let placer;
  try {
    placer = yield* placerFor(table, reading);
  } catch (thrown) {
    // One object is more likely a server's message than a row.
    if (thrown instanceof NoColumns && rows[0] === json) return false;
    throw thrown;
  }
  reading.words = {item: 'row', place: 'row'};
  const [geometryKey, inner] = paths[placer.geometryColumn ?? -1] ?? [];
  yield* forEachRow((cells, number) => {
    const place = reading.attempt(number, () => placer.place(cells));
    if (!place) return;
    const row = rows[number - 1] as JsonObject;
    const properties =
      geometryKey === undefined || inner !== undefined
        ? row
        : Object.fromEntries(Object.entries(row).filter(([key]) => key !== geometryKey));
    const {geometry, crs} = place;
    reading.entries.push({feature: {type: 'Feature', geometry, properties}, crs, number});
  });
  return true;
}

/** An API wraps its rows, as in `{"count": 2, "results": […]}` or `{"data": {"stations": […]}}`. */
function rowsIn(json: unknown): unknown[] {
  if (Array.isArray(json)) return json;
  let level = [json];
  for (let depth = 0; depth < MAX_WRAPPERS; depth++) {
    level = level.filter(isObject).flatMap(wrapper => Object.values(wrapper));
    const lists = level.filter(
      (value): value is unknown[] => Array.isArray(value) && isObject(value[0])
    );
    if (lists.length > 0) return lists.length === 1 ? lists[0] : [json];
    // What has coordinates of its own is a row, whatever lists lie deep in it.
    if (isObject(json) && findPairs(Object.keys(json)).length > 0) break;
  }
  return [json];
}

function* pathsIn(rows: unknown[]): Steps<Path[]> {
  const paths = new Map<string, Path>();
  const add = (...path: Path): void => {
    if (paths.size < MAX_COLUMNS && !paths.has(path.join('.'))) paths.set(path.join('.'), path);
  };
  for (const row of rows) {
    for (const [key, value] of Object.entries(isObject(row) ? row : {})) {
      if (!isObject(value) || isGeometry(value)) add(key);
      else for (const inner of Object.keys(value)) add(key, inner);
    }
    yield;
  }
  return [...paths.values()];
}

function isGeometry(value: JsonObject): boolean {
  return (
    'type' in value && ('coordinates' in value || 'geometries' in value || 'geometry' in value)
  );
}

function textAt(row: unknown, path: Path): string {
  let value = row;
  for (const key of path as string[]) {
    value = isObject(value) && Object.hasOwn(value, key) ? value[key] : null;
  }
  if (typeof value === 'string') return value.trim();
  return value === null || (isObject(value) && !isGeometry(value)) ? '' : JSON.stringify(value);
}
