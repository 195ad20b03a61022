import type {Units} from '../../src/index.ts';

/** What turns `getLineWidth` into a length. */
export interface LineWidthProps {
  /** Default: `'meters'`. */
  lineWidthUnits?: Units;
  /** Default: 1. */
  lineWidthScale?: number;
  /** Default: 0. */
  lineWidthMinPixels?: number;
  /** Default: no limit. */
  lineWidthMaxPixels?: number;
}

export const LINE_WIDTH_DEFAULTS: LineWidthProps = {
  lineWidthUnits: 'meters',
  lineWidthScale: 1,
  lineWidthMinPixels: 0,
  lineWidthMaxPixels: Number.MAX_SAFE_INTEGER
};
