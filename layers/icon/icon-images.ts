import {createContext, loadImage, nameOfUrl, type LoadedImage} from '../image/load-image.ts';
import type {LoadListener} from '../image/loaded-prop.ts';
import {Atlas, ATLAS_SIDE, type Raster} from '../symbol/atlas.ts';

/** The longest side of an image in the atlas: the first of these that keeps within the budget. */
const SIDES = [512, 256, 128, 64, 32];
const BUDGET = 2 ** 23;
/** Milliseconds for which arrivals are gathered while more are to come, as each packs the atlas anew. */
const GATHER_TIME = 150;
/** And so many more for each image, as a larger atlas takes longer to pack and upload. */
const GATHER_TIME_PER_IMAGE = 0.5;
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
  /** Texels that the shorter side of an image has a use for. */
  #resolution = 32;
  #gathering: ReturnType<typeof setTimeout> | undefined;

  constructor(listener: LoadListener) {
    this.#listener = listener;
  }

  get isLoading(): boolean {
    return this.#gathering !== undefined || this.#isFetching;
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

  /** Prepares for icons of so many device pixels. Returns whether the atlas must be packed again. */
  sharpen(pixels: number): boolean {
    const resolution = SIDES.findLast(side => side >= pixels) ?? SIDES[0];
    if (resolution <= this.#resolution) return false;
    this.#resolution = resolution;
    const hadImages = this.#packed.length > 0;
    this.#packed = [];
    return hadImages;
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
      const sizes = entries.map(entry => sizeWithin(entry, side, this.#resolution));
      const area = sizes.reduce((sum, [w, h]) => sum + w * h, 0);
      if (area > (side === SIDES.at(-1) ? ATLAS_SIDE ** 2 : BUDGET)) continue;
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
    clearTimeout(this.#gathering);
    this.#gathering = undefined;
    this.release();
    this.#dropUnused();
    this.#packed = [];
    this.atlas.dispose();
  }

  get #isFetching(): boolean {
    for (const {load} of this.#used) if (load) return true;
    return false;
  }

  #announce(): void {
    const announce = (): void => {
      clearTimeout(this.#gathering);
      this.#gathering = undefined;
      this.#listener.onLoad();
    };
    const time = GATHER_TIME + GATHER_TIME_PER_IMAGE * this.#packed.length;
    if (this.#isFetching) this.#gathering ??= setTimeout(announce, time);
    else announce();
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
    if (signal.aborted) return;
    if (this.#used.has(entry)) this.#announce();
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

function sizeWithin(
  {width = 1, height = 1, loaded}: Entry,
  side: number,
  resolution: number
): [number, number] {
  const most = loaded?.isVector ? Infinity : 1;
  const scale = Math.min(
    most,
    side / Math.max(width, height),
    resolution / Math.min(width, height)
  );
  return [Math.max(1, Math.round(width * scale)), Math.max(1, Math.round(height * scale))];
}

function rasterOf(entry: Entry, w: number, h: number): Raster {
  if (entry.raster?.w === w && entry.raster.h === h) return entry.raster;
  const context = createContext(w, h);
  context.imageSmoothingQuality = 'high';
  if (entry.loaded) context.drawImage(entry.loaded.image, 0, 0, w, h);
  return (entry.raster = {w, h, bytes: context.getImageData(0, 0, w, h).data, x: 0, y: 0});
}
