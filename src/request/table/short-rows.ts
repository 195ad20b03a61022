import {isMissing, isValue} from './cell-forms.ts';

/** A column with at least this share of values, or of words, is taken to hold nothing else. */
const PURE = 0.9;

/**
 * Makes a test of whether a row that is one cell short has lost it from the middle: then its last
 * cells are more like those of the next columns than of their own.
 */
export function lostCellTest(sample: string[][], width: number): (cells: string[]) => boolean {
  const whole = sample.filter(cells => cells.length >= width);
  const holdsValues = Array.from({length: whole.length > 0 ? width : 0}, (_, at) => {
    const filled = whole.filter(cells => !isMissing(cells[at]));
    const share = filled.filter(cells => isValue(cells[at])).length / filled.length;
    return share >= PURE ? true : share <= 1 - PURE ? false : undefined;
  });
  const misfit = (cell: string, column: number): number =>
    Number(!isMissing(cell) && holdsValues[column] === !isValue(cell));

  return cells => {
    if (cells.length !== width - 1) return false;
    let gain = 0;
    for (let at = cells.length - 1; at >= 0; at--) {
      gain += misfit(cells[at], at) - misfit(cells[at], at + 1);
      if (gain > 0) return true;
    }
    return false;
  };
}
