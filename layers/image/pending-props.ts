import type {AnyLayer} from '../../src/index.ts';

/** Whether a layer has props that it has not looked at yet, and which may name images to load. */
export class PendingProps {
  readonly #layer: Pick<AnyLayer, 'props' | 'error'>;
  readonly #names: readonly string[];
  #seen: unknown[] = [];

  constructor(layer: Pick<AnyLayer, 'props' | 'error'>, names: readonly string[]) {
    this.#layer = layer;
    this.#names = names;
  }

  get isPending(): boolean {
    return !this.#layer.error && this.#read().some((value, at) => value !== this.#seen[at]);
  }

  markSeen(): void {
    this.#seen = this.#read();
  }

  #read(): unknown[] {
    const props = this.#layer.props as Record<string, unknown>;
    return this.#names.map(name => props[name]);
  }
}
