import type {Object3D} from 'three';
import {unwrapBounds} from '../geo/coordinates.ts';
import type {LoadOptions} from '../request/load-options.ts';
import {
  signalOf,
  type FileInput,
  type LoadProgress,
  type ReadOptions
} from '../request/read-bytes.ts';
import {announce} from '../scene/tree.ts';
import {ViewWatcher} from '../scene/view-watcher.ts';
import type {Viewport} from '../viewport/viewport.ts';
import {toLoadedData, type DataRequest, type LoadedData} from './layer-data.ts';

export interface DataListener {
  /** `wasAwaited` is false for data that was at hand. */
  onData(data: LoadedData, wasAwaited: boolean): void;
  onDataError(cause: unknown): void;
  /** The user's own signal has ended the load. */
  onAbort(): void;
  readonly loadOptions: LoadOptions;
  /** Whether an array of Blobs is the parts of one file, and not rows. */
  readonly readsFileLists: boolean;
  readFile(file: FileInput, options: LoadOptions & ReadOptions): Promise<unknown>;
  onProgress(progress: LoadProgress): void;
}

const CALLED_OFF = Symbol('called off');

/**
 * Turns every form of `data` into rows. Nothing is read or fetched before `start`, and an answer to
 * an older `data` or view is dropped.
 */
export class DataLoader {
  /** The fetch under way, if `data` is a file. It never rejects. */
  fetching: Promise<void> | null = null;
  /** How far it has come. */
  progress: LoadProgress | null = null;
  /** The latest data as it came, before it was turned into rows. */
  delivered: unknown = null;
  readonly #layer: Object3D;
  readonly #listener: DataListener;
  #source: unknown;
  #isStarted = true;
  #load: AbortController | null = null;
  #watcher: ViewWatcher | null = null;

  constructor(layer: Object3D, listener: DataListener) {
    this.#layer = layer;
    this.#listener = listener;
  }

  get isLoaded(): boolean {
    if (this.#load || this.#watcher?.isPending) return false;
    return this.#isStarted || !this.#isFile(this.#source);
  }

  set(source: unknown): void {
    this.stop();
    this.#source = source;
    this.#isStarted = false;
    if (typeof source === 'function') {
      this.#watcher = new ViewWatcher(this.#layer, viewport => this.#ask(viewport));
      this.#isStarted = true;
    } else if (isPromise(source)) {
      // It is on its way whatever we do, and its rejection must not go unhandled.
      void this.#await(() => source);
      this.#isStarted = true;
    }
  }

  /** Takes a new closure of the same `data` function for later calls. */
  replaceFunction(source: unknown): void {
    this.#source = source;
  }

  start(): void {
    if (this.#isStarted) return;
    this.#isStarted = true;
    const source = this.#source;
    if (this.#isFile(source)) this.fetching = this.#await(signal => this.#read(source, signal));
    else this.#deliver(source, false);
  }

  /** Tells a `data` function about the view, at each frame in which the layer is shown. */
  observe(viewport: Viewport): void {
    this.#watcher?.observe(viewport);
  }

  stop(): void {
    this.#load?.abort();
    this.#watcher?.dispose();
    this.#load = this.#watcher = this.fetching = this.progress = null;
    this.#isStarted = true;
  }

  #isFile(source: unknown): source is FileInput {
    const isList = Array.isArray(source) && source[0] instanceof Blob;
    return isList ? this.#listener.readsFileLists : isFile(source);
  }

  async #read(file: FileInput, own: AbortSignal): Promise<unknown> {
    const {loadOptions} = this.#listener;
    const users = signalOf(loadOptions);
    const signal = users ? AbortSignal.any([own, users]) : own;
    const onProgress = (progress: LoadProgress): void => {
      if (signal.aborted) return;
      this.progress = progress;
      announce(this.#layer, 'load');
      this.#listener.onProgress(progress);
    };
    this.progress = {loaded: 0, total: null};
    try {
      const data = await this.#listener.readFile(file, {...loadOptions, signal, onProgress});
      signal.throwIfAborted();
      return data;
    } catch (cause) {
      // To be called off is no failure. To run out of time is one.
      if (!users?.aborted) throw cause;
      if ((users.reason as Error | null)?.name === 'TimeoutError') throw users.reason;
      return CALLED_OFF;
    }
  }

  #ask(viewport: Viewport): void {
    const seen = viewport.getBounds();
    if (!seen) return;
    const bounds = unwrapBounds(seen);
    const source = this.#source as (request: DataRequest) => unknown;
    void this.#await(signal => source({bounds, zoom: viewport.zoom, signal}));
  }

  async #await(request: (signal: AbortSignal) => unknown): Promise<void> {
    this.#load?.abort();
    const load = (this.#load = new AbortController());
    announce(this.#layer, 'load');
    let finish: () => void;
    try {
      const data = await request(load.signal);
      finish = () => (data === CALLED_OFF ? this.#listener.onAbort() : this.#deliver(data, true));
    } catch (cause) {
      finish = () => this.#listener.onDataError(cause);
    }
    if (load !== this.#load) return;
    this.#load = this.fetching = this.progress = null;
    finish();
  }

  #deliver(data: unknown, wasAwaited: boolean): void {
    let loaded: LoadedData;
    try {
      loaded = toLoadedData(data);
    } catch (cause) {
      this.#listener.onDataError(cause);
      return;
    }
    this.delivered = data;
    this.#listener.onData(loaded, wasAwaited);
  }
}

function isFile(source: unknown): source is FileInput {
  if (typeof source === 'string') return source !== '';
  return [URL, Blob, ArrayBuffer, Uint8Array].some(Class => source instanceof Class);
}

function isPromise(source: unknown): source is PromiseLike<unknown> {
  return typeof (source as Partial<PromiseLike<unknown>> | null)?.then === 'function';
}
