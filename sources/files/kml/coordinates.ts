import type {Position} from 'geojson';
import {describe} from '../../../src/describe.ts';
import type {Steps} from '../../../src/request/slices.ts';
import {MINUS, parseDecimal} from '../../../src/request/table/cell-forms.ts';
import {BadGeometry} from '../geometry.ts';
import {isOnEarth} from '../to-degrees.ts';

const NUMBER = String.raw`([-+]?\d[\d.]*(?:[eE][-+]?\d+)?)`;
/** A position as the standard has it, perhaps with a space after its first comma. */
const TUPLE = new RegExp(String.raw`\s*${NUMBER}, ?${NUMBER}(?:,${NUMBER})?(?:\s+|$)`, 'y');
/** What programs write for an altitude that they do not have. */
const NO_ALTITUDE = /^(|[-+]?(nan|inf(inity)?)|null|none|undefined|n\/?a)$/i;
const POSITIONS_PER_STEP = 4096;

/** Reads a `<coordinates>`. A point has one position, which helps to tell how they are written. */
export function* parseCoordinates(text: string, isPoint: boolean): Steps<Position[]> {
  const positions: Position[] = [];
  for (let at = 0; at < text.length;) {
    TUPLE.lastIndex = at;
    const match = TUPLE.exec(text);
    if (!match) return parseLoosely(text, isPoint);
    at = TUPLE.lastIndex;
    const x = Number(match[1]);
    const y = Number(match[2]);
    const z = match[3] === undefined ? 0 : Number(match[3]);
    if (!Number.isFinite(x + y + z)) return parseLoosely(text, isPoint);
    positions.push(match[3] === undefined ? [x, y] : [x, y, z]);
    if (positions.length % POSITIONS_PER_STEP === 0) yield;
  }
  if (isPoint && positions.length > 1) return parseLoosely(text, isPoint);
  // An array that has grown has room to spare, and its copy has none.
  return positions.slice();
}

export function toPosition(fields: string[]): Position {
  const count = fields.findLastIndex((field, at) => at < 2 || !NO_ALTITUDE.test(field)) + 1;
  const position = fields.slice(0, count).map(parseDecimal);
  if (position.length < 2 || position.length > 3 || !position.every(Number.isFinite)) {
    throw new BadGeometry(`${describe(fields.join(','))} is no position`);
  }
  return position;
}

/** Reads what people and scripts write with other spaces and commas than the standard's. */
function parseLoosely(written: string, isPoint: boolean): Position[] {
  let text = written
    .replace(MINUS, '-')
    .replace(/[\s;]+/g, ' ')
    .trim();
  if (text === '') return [];
  // As in WKT, or with no commas at all.
  const pieces = text
    .replace(/,$/, '')
    .split(',')
    .map(piece => piece.trim().split(' '));
  if (pieces.length === 1) return regroup(pieces[0], isPoint, written);
  if (pieces.every(piece => piece.length > 1)) return pieces.map(toPosition);

  // Spaces part the positions, but people put them after commas too, and commas after positions.
  const areWhole = text.split(' ').every(tuple => /^[^,]+,[^,]/.test(tuple));
  if (!areWhole) text = text.replace(/ ?, ?/g, ',');
  const tuples = text.split(' ').map(tuple => tuple.replace(/,$/, '').split(','));
  const isLong = tuples.some(fields => fields.length > 3);
  if (
    !text.includes('.') &&
    (isPoint ? isLong || tuples.length > 1 : isLong && tuples.length > 1)
  ) {
    throw new BadGeometry(
      `${describe(written.trim())} seems to have decimal commas, where KML needs decimal points`
    );
  }
  if (isPoint && tuples.length === 2 && tuples[1].length === 1) return [toPosition(tuples.flat())];
  if (!isLong) return tuples.map(toPosition);
  // A fourth number is a time or a measure.
  if (tuples.every(fields => fields.length === 4) && (isPoint || tuples.length > 1)) {
    return shortest([4, 2], tuples.flat(), isPoint, written);
  }
  return tuples.flatMap(fields => regroup(fields, isPoint, written));
}

function regroup(fields: string[], isPoint: boolean, written: string): Position[] {
  return fields.length <= 3 ? [toPosition(fields)] : shortest([3, 2], fields, isPoint, written);
}

/**
 * Parts a run of numbers into positions of one of these sizes. The wrong size takes altitudes for
 * degrees, or swaps the axes, and so leaves the Earth or zigzags across it.
 */
function shortest(
  sizes: number[],
  fields: string[],
  isPoint: boolean,
  written: string
): Position[] {
  let best: Position[] | null = null;
  let bestLength = Infinity;
  for (const size of sizes.filter(candidate => fields.length % candidate === 0)) {
    const at = (index: number): string[] =>
      fields.slice(index * size, index * size + Math.min(size, 3));
    const tuples = Array.from({length: fields.length / size}, (_, index) => at(index));
    if (!tuples.every(([x, y]) => isOnEarth(parseDecimal(x), parseDecimal(y)))) continue;
    const path = tuples.map(toPosition);
    const length = path.reduce(
      (sum, [x, y], index) =>
        index > 0 ? sum + Math.hypot(x - path[index - 1][0], y - path[index - 1][1]) : 0,
      0
    );
    if (length < bestLength) [best, bestLength] = [path, length];
  }
  if (best && (!isPoint || best.length === 1)) return best;
  throw new BadGeometry(
    `${describe(written.trim())} is no ${isPoint ? 'position' : 'list of positions'}`
  );
}
