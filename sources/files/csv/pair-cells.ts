// Cells with both coordinates in them, such as "47.6062, -122.3321".
import {describe} from '../../../src/describe.ts';
import {AXES, unglue, wordsOf} from '../../../src/request/table/header-words.ts';
import {parseCoordinate} from '../../../src/request/table/parse-coordinate.ts';
import {BadGeometry} from '../geometry.ts';
import type {Reading} from '../reading.ts';

/** Where the two may part, the surest first. A comma alone may be a decimal mark. */
const SEPARATORS = [/\s*[;|/]\s*/, /,\s+/, /,/, /(?<=[NSEW])\s+/, /\s+(?=[NSEW])/, /\s+/];
/** Portals put the pair in brackets after an address. */
const BRACKETED = /[([]([^()[\]]*)[)\]]$/;
const MAX_LENGTH = 300;
/** A smaller share of values beyond the poles is taken for typing mistakes. */
const TELLING_SHARE = 0.05;

interface Halves {
  values: [number, number];
  /** Where its hemispheres tell. */
  latitudeAt: number | null;
}

function halvesOf(cell: string): Halves | null {
  if (cell.length > MAX_LENGTH) return null;
  const text = (BRACKETED.exec(cell)?.[1] ?? cell).replace(/^geo:/, '').trim();
  for (const separator of SEPARATORS) {
    const halves = text.split(separator);
    if (halves.length !== 2) continue;
    const [first, second] = halves.map(half => parseCoordinate(half, ['NE', 'SW']));
    if (Number.isNaN(first + second)) continue;
    const latitudeAt = halves.findIndex(half => /^[NS]|[NS]$/.test(half));
    return {values: [first, second], latitudeAt: latitudeAt < 0 ? null : latitudeAt};
  }
  return null;
}

/** Two whole numbers are as likely a list, or one number with a decimal comma. */
export function isPairCell(cell: string): boolean {
  if (!/\d[.°].*\d[.°]|\d,\d.*\d,\d/.test(cell.slice(0, MAX_LENGTH))) return false;
  const sizes = halvesOf(cell)?.values.map(Math.abs);
  return sizes !== undefined && Math.min(...sizes) <= 90 && Math.max(...sizes) <= 360;
}

/** Makes the reader of a column of pairs. Their order is told by the header, or by the cells. */
export function pairCellReader(
  header: string,
  cells: string[],
  reading: Reading
): (cell: string) => [number, number] {
  let usual = orderInHeader(header) ?? orderInCells(cells);
  if (usual === null) {
    // Arrays are written by programs, in GeoJSON's order.
    usual = cells.some(cell => cell.startsWith('[')) ? 1 : 0;
    const order = usual === 0 ? 'latitude, then longitude' : 'longitude, then latitude';
    if (reading.options.swapCoordinates === undefined) {
      reading.warn(
        `Column ${describe(header)} was read as ${order}. If it is the other way round, set swapCoordinates.`
      );
    }
  }
  return cell => {
    const halves = halvesOf(cell);
    if (!halves) throw new BadGeometry(`${describe(cell)} is no latitude and longitude`);
    const latitudeAt = halves.latitudeAt ?? usual;
    return [halves.values[1 - latitudeAt], halves.values[latitudeAt]];
  };
}

/** The place of the latitude, as `lat_lon`, `LngLat` and `xy` give it. */
function orderInHeader(header: string): number | null {
  const words = wordsOf(header).flatMap(word =>
    /^(xy|yx)$/.test(word) ? [...word] : unglue(word)
  );
  const [x, y] = [0, 1].map(axis =>
    words.findIndex(word => AXES.some(names => names[axis].test(word)))
  );
  return x < 0 || y < 0 ? null : Number(y > x);
}

function orderInCells(cells: string[]): number | null {
  const votes = [0, 0];
  const all = cells.flatMap(cell => halvesOf(cell) ?? []);
  for (const {values, latitudeAt} of all) {
    const longitudeAt = values.findIndex(value => Math.abs(value) > 90);
    if (latitudeAt !== null) votes[latitudeAt]++;
    else if (longitudeAt >= 0) votes[1 - longitudeAt]++;
  }
  return Math.max(...votes) > TELLING_SHARE * all.length ? Number(votes[1] > votes[0]) : null;
}
