import type {Object3D} from 'three';
import {fetchJson} from '../request/fetch-json.ts';
import {announce} from '../scene/tree.ts';
import {ViewWatcher} from '../viewport/view-watcher.ts';
import type {Viewport} from '../viewport/viewport.ts';
import {toLoadedData, type DataRequest, type LoadedData} from './layer-data.ts';

export interface DataListener {
  /** `wasAwaited` is false for data that was at hand. */
  onData(data: LoadedData, wasAwaited: boolean): void;
  onDataError(cause: unknown): void;
}

/**
 * Turns every form of `data` into rows. Nothing is read or fetched before `start`, and an answer to
 * an older `data` or view is dropped.
 */
export class DataLoader {
  /** The fetch under way, if `data` is a URL. It never rejects. */
  fetching: Promise<void> | null = null;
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
    return this.#isStarted || !isUrl(this.#source);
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
    if (isUrl(source)) this.fetching = this.#await(signal => fetchJson(source, signal));
    else this.#deliver(source, false);
  }

  /** Tells a `data` function about the view, at each frame in which the layer is shown. */
  observe(viewport: Viewport): void {
    this.#watcher?.observe(viewport);
  }

  stop(): void {
    this.#load?.abort();
    this.#watcher?.dispose();
    this.#load = this.#watcher = this.fetching = null;
    this.#isStarted = true;
  }

  #ask(viewport: Viewport): void {
    const bounds = viewport.getBounds();
    if (!bounds) return;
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
      finish = () => this.#deliver(data, true);
    } catch (cause) {
      finish = () => this.#listener.onDataError(cause);
    }
    if (load !== this.#load) return;
    this.#load = this.fetching = null;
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
    this.#listener.onData(loaded, wasAwaited);
  }
}

function isUrl(source: unknown): source is string | URL {
  return (typeof source === 'string' && source !== '') || source instanceof URL;
}

function isPromise(source: unknown): source is PromiseLike<unknown> {
  return typeof (source as Partial<PromiseLike<unknown>> | null)?.then === 'function';
}
