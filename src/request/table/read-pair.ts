import {describe} from '../../describe.ts';
import {portion, type Steps} from '../slices.ts';
import {isMissing} from './cell-forms.ts';
import {
  abbreviateHemisphere,
  AXES,
  FILLER,
  hemispheresOf,
  WEST_SOUTH,
  wordsOf,
  type Hemispheres
} from './header-words.ts';
import {parseCoordinate} from './parse-coordinate.ts';
import type {Table} from './read-table.ts';

/** The columns of longitude and latitude. */
export type Pair = [longitude: number, latitude: number];

/** One of a pair's columns, and those that complete it. */
interface Axis {
  /** Degrees, then perhaps minutes and seconds. */
  parts: number[];
  /** The column of N and S, or of E and W. */
  side: number | undefined;
}

/** A column whose header names a hemisphere has numbers of both signs. */
export class BothSigns extends Error {}

const MINUTES = /^(m|mm|mins?|minutes?)$/;
const SECONDS = /^(s|ss|secs?|seconds?)$/;
const MAX_SIDE_LENGTH = 8;
const SIDE_HEADERS = [/^(ew|we|eastwest)$/, /^(ns|northsouth)$/];

/**
 * Finds the columns of minutes, seconds and hemispheres that belong to a pair. Without them its
 * degrees would look like a good place, up to 100 km or half the world away.
 */
export function axesOf({headers, sample: rows}: Table, pair: Pair): Axis[] {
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
    const letters = hemispheresOf(headers, pair, axis);
    const holdsSides = (at: number): boolean =>
      mostly(
        rows.filter(row => !isMissing(row[at])),
        row => signOf(row[at], letters) !== 0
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

/** Reads the longitude and latitude of a table's rows, as axes 0 and 1. */
export interface PairReader {
  columns: Pair;
  /** False if other columns have the minutes or hemispheres. Degrees then stay as they are written. */
  isWhole: boolean;
  /** NaN for what is no coordinate. */
  read(cells: string[], axis: number): number;
  /** The cells that make up a coordinate. */
  textOf(cells: string[], axis: number): string;
}

export function* pairReader(
  table: Table,
  columns: Pair,
  isSwapped: boolean,
  warn: (warning: string) => void
): Steps<PairReader> {
  const axes = axesOf(table, columns);
  const headers = columns.map(at => table.headers[at]);
  const sideLetters = [0, 1].map(axis => hemispheresOf(table.headers, columns, axis));
  const letters = isSwapped ? sideLetters.toReversed() : sideLetters;
  const degreesOf = (cells: string[], axis: number): string => {
    const {parts} = axes[axis];
    if (parts.length === 1) return cells[parts[0]];
    const fields = parts.map(at => (isMissing(cells[at]) ? '0' : cells[at]));
    return fields.join(' ').replace(/( 0)+$/, '');
  };
  const valueOf = (cells: string[], axis: number): number =>
    parseCoordinate(degreesOf(cells, axis), letters[axis]);
  const factors: number[] = [];
  for (const axis of [0, 1]) {
    const range = (): Steps<Range> => rangeOf(table, cells => valueOf(cells, axis));
    factors.push(yield* factorOf(headers, axis, range, warn));
  }
  return {
    columns,
    isWhole: axes.every(({parts, side}) => parts.length === 1 && side === undefined),
    read(cells, axis) {
      const {side} = axes[axis];
      const given = valueOf(cells, axis);
      const value = side === undefined ? given : onSide(given, cells[side], sideLetters[axis]);
      return Number.isFinite(value) ? value && factors[axis] * value : NaN;
    },
    textOf(cells, axis) {
      const {side} = axes[axis];
      return degreesOf(cells, axis) + (side === undefined ? '' : ` ${cells[side]}`);
    }
  };
}

/** 1 or -1 for a hemisphere's letter or name, and else 0. */
function signOf(cell: string, [forward, backward]: Hemispheres): number {
  if (cell.length > MAX_SIDE_LENGTH) return 0;
  const letter = (cell.length > 1 ? abbreviateHemisphere(cell) : cell).toUpperCase();
  if (letter.length !== 1) return 0;
  return forward.includes(letter) ? 1 : backward.includes(letter) ? -1 : 0;
}

function onSide(value: number, cell: string, letters: Hemispheres): number {
  const sign = signOf(cell, letters);
  if (sign === 0) return value <= 0 && isMissing(cell) ? value : NaN;
  return sign < 0 ? -Math.abs(value) : value < 0 ? NaN : value;
}

type Range = [min: number, max: number];

function* rangeOf(table: Table, valueOf: (cells: string[]) => number): Steps<Range> {
  let [min, max] = [0, 0];
  const measuring = table.forEachRow(cells => {
    const value = valueOf(cells) || 0;
    [min, max] = [Math.min(min, value), Math.max(max, value)];
  });
  yield* portion(measuring, 0, 0);
  return [min, max];
}

/** What turns a column into degrees east or north, where its header says that it is something else. */
function* factorOf(
  headers: string[],
  axis: number,
  range: () => Steps<Range>,
  warn: (warning: string) => void
): Steps<number> {
  const header = headers[axis];
  const words = wordsOf(header);
  if (words.some(word => /^rad(ians?)?$/.test(word))) {
    if ((yield* range()).some(value => Math.abs(value) > 2 * Math.PI)) return 1;
    warn(`Column ${describe(header)} was read as radians.`);
    return 180 / Math.PI;
  }
  // In `lat_s` with `lon_s`, the letter is whose they are.
  const others = wordsOf(headers[1 - axis]);
  if (!words.some(word => WEST_SOUTH[axis].test(word) && !others.includes(word))) return 1;

  const side = axis === 0 ? 'west' : 'south';
  const [min, max] = yield* range();
  if (max === 0) return 1;
  if (min < 0) {
    throw new BothSigns(
      `has both signs under ${describe(header)}, so it is not clear which is ${side}. Make those ` +
        `that are ${side} negative, and take the hemisphere out of the header`
    );
  }
  warn(`Column ${describe(header)} was read as degrees ${side}.`);
  return -1;
}

export function isPlaced(cells: string[], pair: PairReader): boolean {
  return !Number.isNaN(pair.read(cells, 0) + pair.read(cells, 1));
}
