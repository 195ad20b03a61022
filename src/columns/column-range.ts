import {describe} from '../describe.ts';
import type {Column} from './column.ts';
import {NumberColumn} from './number-column.ts';
import {PreciseColumn} from './precise-column.ts';
import {ValueColumn} from './value-column.ts';

export type Range = [min: number, max: number];

/** The range of the finite numbers in a column of numbers, or of lists of them. Null if it has none. */
export function rangeOf(
  name: string,
  column: Column | undefined,
  count: number,
  isCounted: (row: number) => boolean
): Range | null {
  if (!(
    column instanceof NumberColumn ||
    column instanceof PreciseColumn ||
    column instanceof ValueColumn
  )) {
    throw new RangeError(
      `getRange: ${describe(name)} is no accessor of this layer that gives numbers`
    );
  }
  let [min, max] = [Infinity, -Infinity];
  const note = (value: unknown): void => {
    if (!Number.isFinite(value)) return;
    min = Math.min(min, value as number);
    max = Math.max(max, value as number);
  };
  for (let row = 0; row < count; row++) {
    if (!isCounted(row)) continue;
    const value = column.at(row) as number | ArrayLike<unknown> | null;
    if (typeof value !== 'object') note(value);
    else for (let at = 0; value && at < value.length; at++) note(value[at]);
  }
  return min <= max ? [min, max] : null;
}
