import {LinearMipmapNearestFilter, Texture} from 'three';
import {SizeRefusal, type Imagery} from '../../sources/images/imagery.ts';
import {ServiceError} from '../../sources/images/service-error.ts';
import type {Bounds} from '../../src/index.ts';
import {toError} from './connection.ts';
import type {Part} from './plan.ts';

/** An image that has been asked for. */
export interface Picture {
  readonly key: string;
  /** The `key` of its imagery. */
  readonly content: string;
  readonly bounds: Bounds;
  readonly core: Bounds;
  /** The length of one of its pixels. */
  readonly resolution: number;
  /** `'missing'` is a tile that the service does not have, and that has `parents` to stand in. */
  state: 'loading' | 'ready' | 'missing' | 'failed' | 'freed';
  /** A `'failed'` tile has them too, if it may only be missing. */
  parents: readonly Part[];
  /** Null for a ready picture where the service has nothing. */
  texture: Texture<ImageBitmap> | null;
  /** When its turn in the queue came. */
  askedAt: number;
}

interface Entry extends Picture {
  bytes: number;
  /** Its place in the service's queue. */
  rank: number;
  readonly loading: AbortController;
}

export interface StoreListener {
  onStart(requestId: number): void;
  onLoad(requestId: number): void;
  onError(requestId: number, error: Error, isHarmless: boolean): void;
  /** A picture was not asked for, as it is out of its layers' ranges of scales. */
  onSkip(): void;
  /** A picture has arrived or failed. */
  onChange(): void;
}

/** What an entry with no image counts as, so that their number is bounded too. */
const ENTRY_BYTES = 16_384;

let lastRequestId = 0;

/** Loads the pictures that a layer's views want, and keeps those that they may want again. */
export class PictureStore {
  readonly #listener: StoreListener;
  /** The least recently wanted first. */
  readonly #entries = new Map<string, Entry>();

  constructor(listener: StoreListener) {
    this.#listener = listener;
  }

  /** The picture for a part, which starts to load if it is new. Lower ranks load first. */
  get(imagery: Imagery, part: Part, rank: number, findParents: () => Part[]): Picture {
    const {bounds, width, height} = part.request;
    const key = [imagery.key, bounds, part.core, width, height].join();
    const known = this.#entries.get(key);
    const entry = known ?? {
      key,
      content: imagery.key,
      bounds,
      core: part.core,
      resolution: (bounds[2] - bounds[0]) / width,
      state: 'loading',
      parents: [],
      texture: null,
      askedAt: 0,
      bytes: ENTRY_BYTES,
      rank,
      loading: new AbortController()
    };
    entry.rank = rank;
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    if (!known) void this.#load(entry, imagery, part, findParents);
    return entry;
  }

  /** Lets the pictures that failed be asked for again. */
  forgetFailures(): void {
    for (const entry of this.#entries.values()) {
      if (entry.state === 'failed') this.#entries.delete(entry.key);
    }
  }

  /** Aborts the loads that are not needed, and frees the oldest pictures beyond a size. */
  trim(needed: ReadonlySet<Picture>, maxBytes: number): void {
    let bytes = 0;
    for (const entry of this.#entries.values()) {
      if (entry.state === 'loading' && !needed.has(entry)) this.#free(entry);
      else bytes += entry.bytes;
    }
    for (const entry of this.#entries.values()) {
      if (bytes <= maxBytes) break;
      if (needed.has(entry)) continue;
      bytes -= entry.bytes;
      this.#free(entry);
    }
  }

  async #load(
    entry: Entry,
    imagery: Imagery,
    {request}: Part,
    findParents: () => Part[]
  ): Promise<void> {
    const {signal} = entry.loading;
    let requestId = 0;
    const start = (): void => {
      entry.askedAt = performance.now();
      this.#listener.onStart((requestId = ++lastRequestId));
    };
    try {
      const image = await imagery.getImage(request, {signal, rank: () => entry.rank, start});
      if (signal.aborted) return image?.close();
      if (image) {
        entry.texture = Object.assign(new Texture(image), {
          // From above, images are near the screen's scale, where a coarser level only blurs.
          minFilter: LinearMipmapNearestFilter,
          needsUpdate: true
        });
        // With its mipmaps.
        entry.bytes = (image.width * image.height * 16) / 3;
      }
      this.#settle(entry, 'ready');
      if (requestId) this.#listener.onLoad(requestId);
      else this.#listener.onSkip();
    } catch (thrown) {
      if (signal.aborted) return;
      // The layer has been told, and plans smaller images.
      if (thrown instanceof SizeRefusal) return this.#free(entry);
      const {isMissing = false, status = 0} = thrown instanceof ServiceError ? thrown : {};
      // S3 answers 403 for a tile that is not there. It may as well be a bad key, so it still fails.
      if (isMissing || status === 403) entry.parents = findParents();
      const isHarmless = isMissing && entry.parents.length > 0;
      this.#settle(entry, isHarmless ? 'missing' : 'failed');
      if (!requestId) start();
      this.#listener.onError(requestId, toError(thrown), isHarmless);
    }
  }

  #settle(entry: Entry, state: Picture['state']): void {
    entry.state = state;
    this.#listener.onChange();
  }

  #free(entry: Entry): void {
    this.#entries.delete(entry.key);
    entry.loading.abort();
    entry.texture?.dispose();
    entry.texture?.image.close();
    entry.texture = null;
    entry.state = 'freed';
  }
}
