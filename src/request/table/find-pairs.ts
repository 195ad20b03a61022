import type {Steps} from '../slices.ts';
import {AXES, FILLER, unglue, WEST_SOUTH, wordsOf} from './header-words.ts';
import {parseCoordinate} from './parse-coordinate.ts';
import {axesOf, BothSigns, isPlaced, pairReader, type Pair, type PairReader} from './read-pair.ts';
import type {Table} from './read-table.ts';

const MAX_PAIRS = 40;

/** The reader of a table's longitude and latitude, unless there is any doubt about them. */
export function* onlyPair(table: Table, warn: (warning: string) => void): Steps<PairReader | null> {
  const pairs = pairsOf(table);
  if (pairs.length !== 1) return null;
  try {
    const pair = yield* pairReader(table, pairs[0], false, warn);
    return table.sample.some(cells => isPlaced(cells, pair)) ? pair : null;
  } catch (thrown) {
    if (thrown instanceof BothSigns) return null;
    throw thrown;
  }
}

/** The pairs of a table, less those that are the minutes, seconds or hemispheres of another. */
export function pairsOf(table: Table): Pair[] {
  const holdsNumbers = (at: number): boolean =>
    table.sample.some(row => Number.isFinite(parseCoordinate(row[at], ['NE', 'SW'])));
  const pairs = findPairs(table.headers, holdsNumbers);
  if (pairs.length > MAX_PAIRS) return pairs;
  // "Länge" and "Breite" are a size, unless they are in degrees or have three decimals.
  const isSize = (pair: Pair): boolean =>
    pair.some(at => wordsOf(table.headers[at]).some(word => AXES[2][1].test(word))) &&
    !pair.some(at => table.sample.some(row => /[.,]\d{3}|\d ?[°º'NS]/.test(row[at]))) &&
    !/geo|grad|°|wgs|gps/i.test(table.headers[pair[1]]);
  const taken = (pairs.length > 1 ? pairs : [])
    .flatMap(pair => axesOf(table, pair))
    .flatMap(({parts, side}) => [...parts.slice(1), side]);
  return pairs.filter(pair => !taken.includes(pair[0]) && !isSize(pair));
}

/**
 * Pairs of headers that differ only in the axis, such as `pickup_lon` and `pickup_lat`. Of two that
 * mean the same, as `long` and `lon` may not, it takes the first that `isFit`.
 */
export function findPairs(
  headers: readonly string[],
  isFit: (at: number) => boolean = () => true
): Pair[] {
  const words = headers.map(wordsOf);
  const unsided = (header: string[]): string[] =>
    header.filter(
      word =>
        !WEST_SOUTH.some(
          (side, axis) => side.test(word) && header.some(other => AXES[0][axis].test(other))
        )
    );
  const unglued = (header: string[]): string[] => header.flatMap(unglue);
  const tries = [
    [null, AXES[0]],
    [unsided, AXES[0]],
    [null, AXES[1]],
    [unglued, AXES[0]],
    [unglued, AXES[1]],
    [null, AXES[2]]
  ] as const;
  for (const [reword, axes] of tries) {
    const pairs = pairUp(reword ? words.map(reword) : words, axes, isFit);
    if (pairs.length > 0) return pairs;
  }
  return [];
}

function pairUp(names: string[][], axes: RegExp[], isFit: (at: number) => boolean): Pair[] {
  const [longitudes, latitudes] = axes.map(axis => {
    const byOwner = new Map<string, number[]>();
    names.forEach((header, at) => {
      if (!header.some(word => axis.test(word))) return;
      const owner = header.filter(word => !axis.test(word) && !FILLER.test(word)).join(' ');
      if (!byOwner.get(owner)?.push(at)) byOwner.set(owner, [at]);
    });
    return byOwner;
  });
  const restOf = (at: number, axis: number): string =>
    names[at].filter(word => !axes[axis].test(word)).join(' ');
  const choose = (all: number[]): number => (all.length > 1 ? (all.find(isFit) ?? all[0]) : all[0]);

  const pairsByOwner = new Map<string, Pair[]>();
  for (const [owner, xs] of longitudes) {
    const ys = latitudes.get(owner) ?? [];
    if (ys.length === 0 || choose(xs) === choose(ys)) continue;
    // A merge in pandas gives `lon_x` and `lat_x`, then `lon_y` and `lat_y`.
    const merged = ['x', 'y'].map(suffix =>
      [xs, ys].map((all, axis) => all.find(at => restOf(at, axis).split(' ').at(-1) === suffix))
    );
    const isMerged = !merged.flat().includes(undefined);
    pairsByOwner.set(owner, isMerged ? (merged as Pair[]) : [[choose(xs), choose(ys)]]);
  }
  return pairsByOwner.get('') ?? [...pairsByOwner.values()].flat();
}
