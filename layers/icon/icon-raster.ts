import {createContext, decodeImage, nameOfUrl} from '../image/load-image.ts';
import {Turns} from '../image/turns.ts';
import type {Raster} from '../symbol/atlas.ts';

/** The longest side that an icon is drawn at. */
export const MAX_SIDE = 512;

/** An image's own size, and whether it can be drawn larger. */
export interface IconSource {
  width: number;
  height: number;
  isVector: boolean;
}

/** A browser makes a document of each SVG, on the main thread. Many at once would stall the page. */
const decodes = /* @__PURE__ */ new Turns(8);

/** One for all, as a canvas for each icon costs more than drawing it. */
let scratch: CanvasRenderingContext2D | null = null;

/**
 * Decodes a file, and draws it at the size that `sizeOf` chooses. The decoded image is let go: each
 * SVG document that is kept makes the next slower to load.
 */
export function rasterize(
  {url, blob}: {url: string; blob: Blob},
  signal: AbortSignal,
  sizeOf: (source: IconSource) => [number, number]
): Promise<{source: IconSource; raster: Raster}> {
  return decodes.run(signal, async () => {
    const name = nameOfUrl(url);
    const {image, isVector} = await decodeImage(blob, name);
    // An SVG that states no size gets that of an <img>.
    const source = {width: image.naturalWidth || 300, height: image.naturalHeight || 150, isVector};
    const [w, h] = sizeOf(source);
    const context = (scratch ??= createContext(MAX_SIDE, MAX_SIDE));
    context.clearRect(0, 0, w, h);
    context.imageSmoothingQuality = 'high';
    try {
      context.drawImage(image, 0, 0, w, h);
      return {source, raster: {w, h, bytes: context.getImageData(0, 0, w, h).data, x: 0, y: 0}};
    } catch (cause) {
      // An SVG with HTML in it leaves the canvas unreadable for good.
      scratch = null;
      throw new Error(`${name} has pixels that the browser lets no page read`, {cause});
    } finally {
      image.removeAttribute('src');
    }
  });
}
