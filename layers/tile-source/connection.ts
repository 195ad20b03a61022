import type {Capabilities} from '../../sources/images/capabilities.ts';
import type {ImageryProvider} from '../../sources/images/imagery.ts';
import {LoadersGLProvider, type LoadersGLSource} from '../../sources/images/loaders-gl-source.ts';
import {WMSSource} from '../../sources/images/wms-source.ts';

export interface ConnectionListener {
  onMetadata(metadata: Capabilities): void;
  onError(error: Error): void;
  onChange(): void;
}

/** Milliseconds that images wait for metadata. After that they are asked for by guesses. */
const GRACE = 2000;

/** A layer's hold on a source, and on the loading of its metadata. */
export class Connection {
  readonly source: WMSSource | LoadersGLSource;
  readonly provider: ImageryProvider;
  /** `'late'` is still loading, but no longer waited for. */
  state: 'loading' | 'late' | 'over' = 'over';
  hasFailed = false;
  /** The row that picks give. */
  readonly rows: readonly unknown[];
  readonly #listener: ConnectionListener;
  readonly #isOwned: boolean;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isClosed = false;

  constructor(source: WMSSource | LoadersGLSource, isOwned: boolean, listener: ConnectionListener) {
    this.source = source;
    this.rows = [source];
    this.provider = source instanceof WMSSource ? source : new LoadersGLProvider(source);
    this.#isOwned = isOwned;
    this.#listener = listener;
    if (this.provider.hasMetadata) void this.#load();
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    if (this.#isOwned && this.source instanceof WMSSource) this.source.dispose();
  }

  async #load(): Promise<void> {
    const listener = this.#listener;
    this.state = 'loading';
    if (!this.provider.needsMetadata) this.#timer = setTimeout(() => this.#enter('late'), GRACE);
    const outcome = await this.provider.getMetadata().catch(toError);
    clearTimeout(this.#timer);
    if (this.#isClosed) return;
    this.hasFailed = outcome instanceof Error;
    this.#enter('over');
    if (outcome instanceof Error) listener.onError(outcome);
    else if (outcome) listener.onMetadata(outcome);
  }

  #enter(state: Connection['state']): void {
    this.state = state;
    this.#listener.onChange();
  }
}

export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}
