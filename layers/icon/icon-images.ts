import type {LoadListener} from '../image/loaded-prop.ts';
import {Atlas, ATLAS_SIDE, type Raster} from '../symbol/atlas.ts';
import {fetchIcon, MAX_SIDE, rasterize, type IconSource} from './icon-raster.ts';

/** The longest side of an image in the atlas: the first of these that keeps within the budget. */
const SIDES = [MAX_SIDE, 256, 128, 64, 32];
const BUDGET = 2 ** 23;
/** Milliseconds for which arrivals are gathered while more are to come, as each packs the atlas anew. */
const GATHER_TIME = 150;
/** It doubles so many times in one load, as the frames between take their time from the decoding. */
const GATHER_DOUBLINGS = 3;
/** And so many more milliseconds for each image, as a larger atlas takes longer to pack and upload. */
const GATHER_TIME_PER_IMAGE = 0.5;
/** Images that no row uses are kept, in case they come back, until there are more than this. */
const MAX_UNUSED = 256;

export interface IconImage {
  readonly id: number;
  /** Its own size, and its pixels in the atlas: both are missing until it has loaded. */
  source?: IconSource;
  raster?: Raster;
}

interface Entry extends IconImage {
  url: string;
  /** While it is fetched, or drawn at another size. */
  load: AbortController | null;
  /** Kept to draw it again. Missing if it has failed. */
  blob?: Blob | null;
  /** Its latest pixels, which the atlas takes next. */
  drawn?: Raster;
}

/** Images by URL, each fetched once and packed into an atlas. */
export class IconImages {
  readonly atlas = new Atlas('colors');
  readonly #listener: LoadListener;
  readonly #entries = new Map<string, Entry>();
  readonly #used = new Set<Entry>();
  #packed: Raster[] = [];
  #nextId = 0;
  /** Texels that the shorter side of an image has a use for. */
  #resolution = 32;
  /** The longest side for which the atlas has room. */
  #side = MAX_SIDE;
  #gathering: ReturnType<typeof setTimeout> | undefined;
  /** How often arrivals have been announced with more to come. */
  #rounds = 0;

  constructor(listener: LoadListener) {
    this.#listener = listener;
  }

  get isLoading(): boolean {
    return this.#gathering !== undefined || this.#isFetching;
  }

  use(url: string): IconImage {
    let entry = this.#entries.get(url);
    if (!entry) {
      this.#entries.set(url, (entry = {id: this.#nextId++, url, load: null}));
      void this.#load(entry);
    }
    this.#used.add(entry);
    return entry;
  }

  /** Prepares for icons of so many device pixels. Returns whether the atlas must be packed again. */
  sharpen(pixels: number): boolean {
    const resolution = SIDES.findLast(side => side >= pixels) ?? SIDES[0];
    if (resolution <= this.#resolution) return false;
    this.#resolution = resolution;
    return this.#packed.length > 0;
  }

  /** Takes note that no row uses any image, until `use` says otherwise. */
  release(): void {
    this.#used.clear();
  }

  /** Brings the atlas up to date. Throws if the images do not fit. */
  pack(): void {
    if (this.#entries.size - this.#used.size > MAX_UNUSED) this.#dropUnused();
    const entries = [...this.#used].filter(entry => entry.drawn).sort((a, b) => a.id - b.id);
    const areaAt = (side: number): number =>
      entries.reduce((sum, {source}) => {
        const [w, h] = source ? sizeWithin(source, side, this.#resolution) : [0, 0];
        return sum + w * h;
      }, 0);
    // Those still to come are taken to be alike, so that few must be drawn twice.
    const expected = [...this.#used].filter(entry => entry.drawn ?? entry.load).length;
    const budget = (BUDGET * entries.length) / Math.max(expected, 1);
    this.#side = SIDES.find(side => areaAt(side) <= budget) ?? SIDES[SIDES.length - 1];
    for (const entry of entries) if (this.#isMisfit(entry)) void this.#load(entry);

    const rasters = entries.flatMap(entry => entry.drawn ?? []);
    const packed = this.#packed;
    if (rasters.length === packed.length && rasters.every((each, at) => each === packed[at]))
      return;
    if (this.atlas.pack(rasters)) {
      this.#packed = rasters;
      for (const entry of this.#entries.values())
        entry.raster = this.#used.has(entry) ? entry.drawn : undefined;
    } else if (!this.#isFetching) {
      throw new RangeError(
        `${entries.length} images do not fit into an atlas of ${ATLAS_SIDE} × ${ATLAS_SIDE} pixels, ` +
          `even at ${this.#side} pixels each; split the data over several layers`
      );
    }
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
      this.#rounds = this.#isFetching ? this.#rounds + 1 : 0;
      this.#listener.onLoad();
    };
    const time =
      GATHER_TIME * 2 ** Math.min(this.#rounds, GATHER_DOUBLINGS) +
      GATHER_TIME_PER_IMAGE * this.#packed.length;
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

  #isMisfit({load, blob, source, drawn}: Entry): boolean {
    if (load || blob === undefined || !source) return false;
    const [w, h] = sizeWithin(source, this.#side, this.#resolution);
    return w !== drawn?.w || h !== drawn.h;
  }

  /** Fetches an image, unless it has been, and draws it at the size that is wanted by then. */
  async #load(entry: Entry): Promise<void> {
    const {url} = entry;
    const {signal} = (entry.load = new AbortController());
    let failure: Error | null = null;
    try {
      if (entry.blob === undefined) entry.blob = await fetchIcon(url, signal);
      const {blob} = entry;
      ({source: entry.source, raster: entry.drawn} = await rasterize({url, blob}, signal, source =>
        sizeWithin(source, this.#side, this.#resolution)
      ));
    } catch (thrown) {
      failure = thrown as Error;
      entry.blob = undefined;
    }
    entry.load = null;
    if (signal.aborted) return;
    if (this.#used.has(entry)) this.#announce();
    if (failure) this.#listener.onError(`an icon failed to load: ${failure.message}`, failure);
  }
}

function sizeWithin(
  {width, height, isVector}: IconSource,
  side: number,
  resolution: number
): [number, number] {
  const most = isVector ? Infinity : 1;
  const scale = Math.min(
    most,
    side / Math.max(width, height),
    resolution / Math.min(width, height)
  );
  return [Math.max(1, Math.round(width * scale)), Math.max(1, Math.round(height * scale))];
}
