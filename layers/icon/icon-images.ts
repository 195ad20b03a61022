import {createContext, loadImage, nameOfUrl, type LoadedImage} from '../image/load-image.ts';
import type {LoadListener} from '../image/loaded-prop.ts';
import {Atlas, ATLAS_SIDE, type Raster} from '../symbol/atlas.ts';

/** The longest side of an image in the atlas: the first of these with which all fit. */
const SIDES = [512, 256, 128, 64, 32];
/** An SVG has no resolution of its own, and gets at most this. */
const VECTOR_SIDE = 256;
/** Images that no row uses are kept, in case they come back, until there are more than this. */
const MAX_UNUSED = 256;

export interface IconImage {
  readonly id: number;
  /** Its own size, and its pixels in the atlas: all are missing until it has loaded. */
  width?: number;
  height?: number;
  raster?: Raster;
}

interface Entry extends IconImage {
  load: AbortController | null;
  loaded?: LoadedImage;
}

/** Images by URL, each fetched once and packed into an atlas. */
export class IconImages {
  readonly atlas = new Atlas('colors');
  readonly #listener: LoadListener;
  readonly #entries = new Map<string, Entry>();
  readonly #used = new Set<Entry>();
  #packed: Entry[] = [];
  #nextId = 0;

  constructor(listener: LoadListener) {
    this.#listener = listener;
  }

  get isLoading(): boolean {
    for (const {load} of this.#used) if (load) return true;
    return false;
  }

  use(url: string): IconImage {
    let entry = this.#entries.get(url);
    if (!entry) {
      const load = new AbortController();
      this.#entries.set(url, (entry = {id: this.#nextId++, load}));
      void this.#load(url, entry, load.signal);
    }
    this.#used.add(entry);
    return entry;
  }

  /** Takes note that no row uses any image, until `use` says otherwise. */
  release(): void {
    this.#used.clear();
  }

  /** Brings the atlas up to date. Throws if the images do not fit. */
  pack(): void {
    if (this.#entries.size - this.#used.size > MAX_UNUSED) this.#dropUnused();
    const entries = [...this.#used].filter(entry => entry.loaded).sort((a, b) => a.id - b.id);
    const packed = this.#packed;
    if (entries.length === packed.length && entries.every((each, at) => each === packed[at]))
      return;
    for (const side of SIDES) {
      const sizes = entries.map(entry => sizeWithin(entry, side));
      // The rest goes on the gaps between them.
      if (sizes.reduce((area, [w, h]) => area + w * h, 0) > 0.7 * ATLAS_SIDE ** 2) continue;
      if (!this.atlas.pack(entries.map((entry, at) => rasterOf(entry, ...sizes[at])))) continue;
      this.#packed = entries;
      return;
    }
    throw new RangeError(
      `${entries.length} images do not fit into an atlas of ${ATLAS_SIDE} × ${ATLAS_SIDE} pixels, ` +
        `even at ${SIDES.at(-1)} pixels each; split the data over several layers`
    );
  }

  dispose(): void {
    this.release();
    this.#dropUnused();
    this.#packed = [];
    this.atlas.dispose();
  }

  #dropUnused(): void {
    for (const [url, entry] of this.#entries) {
      if (this.#used.has(entry)) continue;
      entry.load?.abort();
      this.#entries.delete(url);
    }
  }

  async #load(url: string, entry: Entry, signal: AbortSignal): Promise<void> {
    let failure: Error | null = null;
    try {
      const loaded = await loadImage(url, signal);
      checkReadable(loaded.image, url);
      // An SVG that states no size gets that of an <img>.
      entry.width = loaded.image.naturalWidth || 300;
      entry.height = loaded.image.naturalHeight || 150;
      entry.loaded = loaded;
    } catch (thrown) {
      failure = thrown as Error;
    }
    entry.load = null;
    if (!this.#used.has(entry)) return;
    this.#listener.onLoad();
    if (failure) this.#listener.onError(`an icon failed to load: ${failure.message}`, failure);
  }
}

/** Browsers let no page read an SVG with HTML in it, and it must not spoil the atlas. */
function checkReadable(image: HTMLImageElement, url: string): void {
  try {
    const context = createContext(1, 1);
    context.drawImage(image, 1, 1, 1, 1);
    context.getImageData(0, 0, 1, 1);
  } catch (cause) {
    throw new Error(`${nameOfUrl(url)} has pixels that the browser lets no page read`, {cause});
  }
}

function sizeWithin({width = 1, height = 1, loaded}: Entry, side: number): [number, number] {
  const longest = Math.max(width, height);
  const scale = Math.min(side, loaded?.isVector ? VECTOR_SIDE : longest) / longest;
  return [Math.max(1, Math.round(width * scale)), Math.max(1, Math.round(height * scale))];
}

function rasterOf(entry: Entry, w: number, h: number): Raster {
  if (entry.raster?.w === w && entry.raster.h === h) return entry.raster;
  const context = createContext(w, h);
  context.imageSmoothingQuality = 'high';
  if (entry.loaded) context.drawImage(entry.loaded.image, 0, 0, w, h);
  return (entry.raster = {w, h, bytes: context.getImageData(0, 0, w, h).data, x: 0, y: 0});
}
