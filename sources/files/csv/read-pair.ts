import {describe} from '../../../src/describe.ts';
import type {Table} from '../../../src/request/table/read-table.ts';
import {isMissing} from '../../../src/request/table/type-cells.ts';
import {BadGeometry} from '../geometry.ts';
import type {Reading} from '../reading.ts';
import {AXES, FILLER, WEST_SOUTH, wordsOf} from './header-words.ts';
import {parseCoordinate} from './parse-coordinate.ts';

/** The columns of longitude and latitude. */
export type Pair = [longitude: number, latitude: number];

/** One of a pair's columns, and those that complete it. */
interface Axis {
  /** Degrees, then perhaps minutes and seconds. */
  parts: number[];
  /** The column of N and S, or of E and W. */
  side: number | undefined;
}

const MINUTES = /^(m|mm|mins?|minutes?)$/;
const SECONDS = /^(s|ss|secs?|seconds?)$/;
const SIDES = [/^(e|east|w|west)$/i, /^(n|north|s|south)$/i];
const SIDE_HEADERS = [/^(ew|we|eastwest)$/, /^(ns|northsouth)$/];

/**
 * Finds the columns of minutes, seconds and hemispheres that belong to a pair. Without them its
 * degrees would look like a good place, up to 100 km or half the world away.
 */
export function axesOf({headers, rows}: Table, pair: Pair): Axis[] {
  const words = headers.map(wordsOf);
  const isAxisWord = (word: string, axis: number): boolean =>
    AXES.some(names => names[axis].test(word));
  const namesAxis = (at: number, axis: number): boolean =>
    words[at].some(word => isAxisWord(word, axis));
  /** The words of a header that the pair's own does not have. A repeated header ends in a number. */
  const restOf = (at: number, axis: number): string[] =>
    words[at].filter(
      word =>
        !isAxisWord(word, axis) &&
        !FILLER.test(word) &&
        !/^\d$/.test(word) &&
        !words[pair[axis]].includes(word)
    );
  /** A column is an axis's by its name, or by following the one before. */
  const findFor = (axis: number, last: number, fits: (at: number) => boolean): number | undefined =>
    [last + 1, ...headers.keys()].find(
      at => at < headers.length && (at === last + 1 || namesAxis(at, axis)) && fits(at)
    );
  const findPart = (axis: number, last: number, unit: RegExp): number | undefined =>
    findFor(axis, last, at => unit.test(restOf(at, axis).join(' ')));

  const split = pair.map((degrees, axis) => {
    const minutes = findPart(axis, degrees, MINUTES);
    // Beside `lat_max`, `lat_min` is a minimum.
    if (minutes === undefined || findPart(axis, minutes, /^max$/) !== undefined) return [degrees];
    const seconds = findPart(axis, minutes, SECONDS);
    return seconds === undefined ? [degrees, minutes] : [degrees, minutes, seconds];
  });
  const isSplit =
    split.every(parts => parts.length > 1) &&
    mostly(rows, row => pair.every(at => !/[.,]\d*[1-9]/.test(row[at])));
  const parts = isSplit ? split : pair.map(degrees => [degrees]);

  const isNamedSide = (at: number, axis: number): boolean =>
    namesAxis(at, axis) || SIDE_HEADERS[axis].test(words[at].join(''));
  const sides = parts.map((columns, axis) => {
    const holdsSides = (at: number): boolean =>
      mostly(
        rows.filter(row => !isMissing(row[at])),
        row => SIDES[axis].test(row[at])
      );
    const next = columns[columns.length - 1] + 1;
    // In a table with two pairs, the other's hemispheres have more words.
    const named = [...headers.keys()].filter(
      at => isNamedSide(at, axis) && restOf(at, axis).length <= 2
    );
    named.sort((a, b) => restOf(a, axis).length - restOf(b, axis).length);
    return [next, ...named].find(at => at < headers.length && holdsSides(at));
  });
  // Alone and unnamed, a column of W may be the wind.
  const isSure = (at: number | undefined, axis: number): boolean =>
    at !== undefined && (isNamedSide(at, axis) || !sides.includes(undefined));
  return sides.map((at, axis) => ({parts: parts[axis], side: isSure(at, axis) ? at : undefined}));
}

function mostly(rows: string[][], test: (row: string[]) => boolean): boolean {
  return rows.filter(test).length > rows.length / 2;
}

/** Makes the function that gives a row's longitude and latitude, or throws a `BadGeometry`. */
export function pairReader(
  table: Table,
  axes: Axis[],
  reading: Reading
): (cells: string[]) => number[] {
  const letters = reading.options.swapCoordinates ? ['NS', 'EW'] : ['EW', 'NS'];
  const readers = axes.map(({parts, side}, axis) => {
    const textOf = (cells: string[]): string =>
      parts.length === 1
        ? cells[parts[0]]
        : parts
            .map(at => (isMissing(cells[at]) ? '0' : cells[at]))
            .join(' ')
            .replace(/( 0)+$/, '');
    const valueOf = (cells: string[]): number => parseCoordinate(textOf(cells), letters[axis]);
    const [own, other] = [axis, 1 - axis].map(at => table.headers[axes[at].parts[0]]);
    const factor = factorOf(own, other, axis, () => table.rows.map(valueOf), reading);
    return (cells: string[]): number => {
      const letter = side === undefined ? undefined : cells[side];
      const value = letter === undefined ? valueOf(cells) : onSide(valueOf(cells), letter, axis);
      if (Number.isFinite(value)) return value && factor * value;
      const text = letter === undefined ? textOf(cells) : `${textOf(cells)} ${letter}`;
      throw new BadGeometry(`${describe(text)} is no ${axis === 0 ? 'longitude' : 'latitude'}`);
    };
  });
  return cells => [readers[0](cells), readers[1](cells)];
}

function onSide(value: number, letter: string, axis: number): number {
  if (!SIDES[axis].test(letter)) return value <= 0 && isMissing(letter) ? value : NaN;
  if (WEST_SOUTH[axis].test(letter.toLowerCase())) return -Math.abs(value);
  return value < 0 ? NaN : value;
}

/** What turns a column into degrees east or north, where its header says that it is something else. */
function factorOf(
  header: string,
  otherHeader: string,
  axis: number,
  readAll: () => number[],
  reading: Reading
): number {
  const words = wordsOf(header);
  if (words.some(word => /^rad(ians?)?$/.test(word))) {
    if (readAll().some(value => Math.abs(value) > 2 * Math.PI)) return 1;
    reading.warn(`Column ${describe(header)} was read as radians.`);
    return 180 / Math.PI;
  }
  // In `lat_s` with `lon_s`, the letter is whose they are.
  const others = wordsOf(otherHeader);
  if (!words.some(word => WEST_SOUTH[axis].test(word) && !others.includes(word))) return 1;

  const side = axis === 0 ? 'west' : 'south';
  const values = readAll();
  if (!values.some(value => value > 0)) return 1;
  if (values.some(value => value < 0)) {
    throw new Error(
      `has both signs under ${describe(header)}, so it is not clear which is ${side}. Make those ` +
        `that are ${side} negative, and take the hemisphere out of the header`
    );
  }
  reading.warn(`Column ${describe(header)} was read as degrees ${side}.`);
  return -1;
}
