import {describeValue} from '../../src/index.ts';
import {Turns} from './turns.ts';

/** Chromium fails all requests beyond about 1,300 at a time, and does not queue them. */
const fetches = /* @__PURE__ */ new Turns(256);

/** An address for a message. A `data:` URL can be megabytes long. */
export function nameOfUrl(url: string): string {
  return url.startsWith('data:') ? describeValue(url) : url;
}

/** Fetches an address, when it is its turn. A failure's message names it. */
export function fetchBlob(url: string, signal: AbortSignal): Promise<Blob> {
  return fetches.run(signal, () => fetchNow(url, signal));
}

async function fetchNow(url: string, signal: AbortSignal): Promise<Blob> {
  let response: Response;
  try {
    response = await fetch(url, {signal});
    if (response.ok) return await response.blob();
  } catch (cause) {
    throw new Error(`${nameOfUrl(url)} could not be fetched: ${(cause as Error).message}`, {cause});
  }
  throw new Error(`${nameOfUrl(url)} answered HTTP ${response.status}`);
}

export interface LoadedImage {
  image: HTMLImageElement;
  /** Whether it is an SVG, which can be drawn at any size. */
  isVector: boolean;
}

/** Fetches and decodes an image of any format that the browser shows. */
export async function loadImage(url: string, signal: AbortSignal): Promise<LoadedImage> {
  return decodeImage(await fetchBlob(url, signal), nameOfUrl(url));
}

/** `name` is what a failure's message calls the file. */
export async function decodeImage(blob: Blob, name: string): Promise<LoadedImage> {
  // Browsers tell every format by its content but SVG, which servers and archives often mislabel.
  const isVector = /^\s*</.test(await blob.slice(0, 256).text());
  const image = new Image();
  image.src = URL.createObjectURL(isVector ? blob.slice(0, blob.size, 'image/svg+xml') : blob);
  try {
    await whenLoaded(image);
    return {image, isVector};
  } catch (cause) {
    const kind = blob.type || 'no type';
    throw new Error(`${name} is no image (${kind}, ${blob.size} bytes)`, {cause});
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/** `decode()` would do, but it rejects good images when many are decoded at once. */
export function whenLoaded(image: HTMLImageElement): Promise<void> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error(`${nameOfUrl(image.src)} could not be shown`));
    if (!image.complete) {
      image.addEventListener('load', () => resolve(), {once: true});
      image.addEventListener('error', fail, {once: true});
    } else if (image.naturalWidth > 0) {
      resolve();
    } else {
      fail();
    }
  });
}

/** A canvas whose pixels are to be read. */
export function createContext(width: number, height: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), {width, height});
  const context = canvas.getContext('2d', {willReadFrequently: true});
  if (!context) throw new Error(`the browser has no canvas of ${width} × ${height} pixels`);
  return context;
}
