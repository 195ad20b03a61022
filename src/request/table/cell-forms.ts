// What a cell holds, as far as a glance tells.

const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
/** With the errors of a spreadsheet's formulas, such as `#DIV/0!`. */
const MISSING = /^(|#?n\/?a|#nv|#[a-z/]+0?[!?]|nan|null|none|\\N|[-–—?])$/i;
const NUMBER = /^[-+−–]?[.,]?\d[\d.,]*$/;
/** How WKT, GeoJSON and hex WKB start, and two fractions such as a latitude and a longitude. */
const GEOMETRY =
  /^(SRID=\d+; *)?(multi)?(point|linestring|polygon|geometrycollection) ?[zm]* *\( *[-\d(]|^\{ *["'](type|coordinates)["']|^(\\x|0x)?0[01][\da-f]{38}|^\(?-?\d+\.\d+[,; ]+-?\d+\.\d+\)?$/i;

/** Hyphens, dashes and minus signs, which word processors and web pages put for "-". */
export const MINUS = /[‐‑‒–—―−﹣－]/g;

/** The number in a text, or NaN. `Number` would take an empty text for 0, and "0x10" for 16. */
export function parseDecimal(text: string): number {
  return DECIMAL.test(text) ? Number(text) : NaN;
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

export function looksLikeGeometry(cell: string): boolean {
  return GEOMETRY.test(cell);
}

/** Whether a cell is a number or a geometry, as a header seldom is. */
export function isValue(cell: string): boolean {
  return NUMBER.test(cell) || looksLikeGeometry(cell);
}
