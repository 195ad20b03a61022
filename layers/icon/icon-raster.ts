import {
  createContext,
  decodeImage,
  fetchBlob,
  loadImage,
  nameOfUrl,
  whenLoaded,
  type LoadedImage
} from '../image/load-image.ts';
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

/**
 * An SVG in a `data:` URL loads three times as fast from there as from a Blob. But Chromium may then keep its
 * document, and each that is kept makes the next slower. So only the first of a page are loaded that way.
 */
const MAX_INLINE = 400;
let inlined = 0;

/** What an icon is decoded from, now and for each other size. Null is its address. */
export async function fetchIcon(url: string, signal: AbortSignal): Promise<Blob | null> {
  const isInline = url.startsWith('data:image/svg+xml') && inlined++ < MAX_INLINE;
  return isInline ? null : fetchBlob(url, signal);
}

/** A page's security policy may allow images from Blobs alone. That way also names a failure. */
function decodeInline(url: string, signal: AbortSignal): Promise<LoadedImage> {
  const image = Object.assign(new Image(), {src: url});
  return whenLoaded(image).then(
    () => ({image, isVector: true}),
    () => loadImage(url, signal)
  );
}

/** One for all, as a canvas for each icon costs more than drawing it. */
let scratch: CanvasRenderingContext2D | null = null;

/**
 * Decodes a file, and draws it at the size that `sizeOf` chooses. The decoded image is let go: each
 * SVG document that is kept makes the next slower to load.
 */
export function rasterize(
  {url, blob}: {url: string; blob: Blob | null},
  signal: AbortSignal,
  sizeOf: (source: IconSource) => [number, number]
): Promise<{source: IconSource; raster: Raster}> {
  return decodes.run(signal, async () => {
    const name = nameOfUrl(url);
    const {image, isVector} = await (blob ? decodeImage(blob, name) : decodeInline(url, signal));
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
