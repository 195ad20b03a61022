import type {Capabilities} from '../../sources/images/capabilities.ts';
import type {ImageryProvider} from '../../sources/images/imagery.ts';
import type {LoadersGLSource} from '../../sources/images/loaders-gl-source.ts';
import {WMSSource} from '../../sources/images/wms-source.ts';
import {describeValue} from '../../src/index.ts';
import {Lazy} from '../../src/lazy.ts';

export interface ConnectionListener {
  onMetadata(metadata: Capabilities): void;
  onError(error: Error): void;
  onChange(): void;
}

const loadersGL = /* @__PURE__ */ new Lazy(
  'use a loaders.gl source',
  () => import('../../sources/images/loaders-gl-source.ts')
);

/** Milliseconds that images wait for metadata. After that they are asked for by guesses. */
const GRACE = 2000;

/** A layer's hold on a source, and on the loading of its metadata. */
export class Connection {
  readonly source: WMSSource | LoadersGLSource;
  /** Null until the code for a loaders.gl source has loaded. */
  provider: ImageryProvider | null = null;
  /** `'late'` is still loading, but no longer waited for. */
  state: 'loading' | 'late' | 'over' = 'over';
  hasFailed = false;
  /** Counts up whenever the provider's `select` may give something new. */
  revision = 0;
  /** The row that picks give. */
  readonly rows: readonly unknown[];
  readonly #listener: ConnectionListener;
  readonly #isOwned: boolean;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isClosed = false;
  #unwatch: (() => void) | undefined;
  /** The metadata that the listener has last been given. */
  #told: Capabilities | null = null;
  readonly #tasks = new Set<Promise<unknown>>();

  constructor(source: WMSSource | LoadersGLSource, isOwned: boolean, listener: ConnectionListener) {
    this.source = source;
    this.rows = [source];
    if (source instanceof WMSSource) this.provider = source;
    else if (!source.getImage && !source.getImageTile && !source.getTile) {
      throw new TypeError(
        `source must be a WMSSource, or have getImage, getImageTile or getTile, not ${describeValue(source)}`
      );
    }
    this.#isOwned = isOwned;
    this.#listener = listener;
    if (source instanceof WMSSource) this.#unwatch = source.watch(() => this.#onSourceChange());
    if (this.provider?.mustLoad ?? true) void this.#load();
  }

  /** Whether the metadata, or anything that it waits for, is on its way. */
  get isBusy(): boolean {
    return this.state !== 'over' || this.#tasks.size > 0;
  }

  /** Counts as busy until a task is over, and then has the layer choose its imagery again. */
  async waitFor(task: Promise<unknown>, onError: (error: Error) => void): Promise<void> {
    this.#tasks.add(task);
    const error = await task.then(() => null, toError);
    this.#tasks.delete(task);
    if (this.#isClosed) return;
    if (error) onError(error);
    else this.revision++;
    this.#listener.onChange();
  }

  refreshMetadata(): void {
    const {source} = this;
    if (this.state !== 'over' || !this.provider) return;
    const task =
      source instanceof WMSSource ? source.refreshMetadata() : this.provider.getMetadata();
    void this.waitFor(
      task.then(() => this.#onSourceChange()),
      error => this.#listener.onError(error)
    );
  }

  close(): void {
    this.#isClosed = true;
    this.#unwatch?.();
    clearTimeout(this.#timer);
    if (this.#isOwned && this.source instanceof WMSSource) this.source.dispose();
  }

  async #load(): Promise<void> {
    const listener = this.#listener;
    this.state = 'loading';
    const outcome = await this.#getMetadata().catch(toError);
    clearTimeout(this.#timer);
    if (this.#isClosed) return;
    this.hasFailed = outcome instanceof Error;
    this.#enter('over');
    if (outcome instanceof Error) listener.onError(outcome);
    else this.#tellMetadata();
  }

  #onSourceChange(): void {
    if (this.#isClosed) return;
    this.#enter(this.state);
    if (this.state === 'over') this.#tellMetadata();
  }

  #tellMetadata(): void {
    const metadata = this.provider?.metadata;
    if (!metadata || metadata === this.#told) return;
    this.hasFailed = false;
    this.#listener.onMetadata((this.#told = metadata));
  }

  async #getMetadata(): Promise<Capabilities | null> {
    if (!this.provider) {
      const {LoadersGLProvider} = await loadersGL.load();
      if (this.#isClosed) return null;
      this.provider = new LoadersGLProvider(this.source);
    }
    if (!this.provider.needsMetadata) this.#timer = setTimeout(() => this.#enter('late'), GRACE);
    return this.provider.getMetadata();
  }

  #enter(state: Connection['state']): void {
    this.state = state;
    this.revision++;
    this.#listener.onChange();
  }
}

export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}
