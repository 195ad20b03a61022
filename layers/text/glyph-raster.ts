import {ATLAS_SIDE, type Raster} from '../symbol/atlas.ts';
import type {Box} from '../symbol/sprite-table.ts';
import {distanceField} from './distance-field.ts';
import type {Font, Glyph} from './font.ts';

/** How far distances reach beyond the ink, in font sizes. */
export const SPREAD = 5 / 16;

/** A glyph as distances, which stay sharp when scaled, or as a colour picture. */
export interface GlyphRaster extends Raster {
  /** The box of the ink around the glyph's origin, and the texels around that. */
  ink: Box;
  margin: number;
}

/** A glyph's place around its origin, in whole texels. */
function measure(
  font: Font,
  glyph: Glyph,
  resolution: number
): Omit<GlyphRaster, 'bytes' | 'x' | 'y'> {
  const [left, top, right, bottom] = font.inkOf(glyph).map(length => length * resolution);
  // No ink is so thin that it has no frame.
  const ink: Box = [
    Math.floor(left),
    Math.floor(top),
    Math.floor(right) + 1,
    Math.floor(bottom) + 1
  ];
  const margin = glyph.isPicture ? 0 : SPREAD * resolution;
  return {ink, margin, w: ink[2] - ink[0] + 2 * margin, h: ink[3] - ink[1] + 2 * margin};
}

/** The texels that some glyphs take. */
export function areaOf(font: Font, glyphs: Iterable<Glyph>, resolution: number): number {
  let area = 0;
  for (const glyph of glyphs) {
    const {w, h} = measure(font, glyph, resolution);
    area += w > ATLAS_SIDE ? Infinity : w * h;
  }
  return area;
}

export function drawGlyph(font: Font, glyph: Glyph, resolution: number): GlyphRaster {
  const {ink, margin, w, h} = measure(font, glyph, resolution);
  const [left, top] = [ink[0] - margin, ink[1] - margin];
  const pixels = font.draw(glyph, resolution, [left, top, left + w, top + h]);
  const bytes = glyph.isPicture ? pixels : distanceField(pixels, w, margin);
  return {ink, margin, w, h, bytes, x: 0, y: 0};
}
