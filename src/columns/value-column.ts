import {Column} from './column.ts';

/** Whatever an accessor returns, kept on the CPU: the paths or texts that a layer tessellates. */
export class ValueColumn<Value = unknown> extends Column {
  /** @internal */
  readonly width = 0;
  /** @internal */
  readonly expects: string;
  /** @internal */
  readonly buffers = [];
  readonly #accepts: (value: unknown) => boolean;
  #values: Value[] = [];
  #stride = 0;

  /** Rows whose value `accepts` refuses are skipped, and the report says that it `expects` another. */
  constructor(expects: string, accepts: (value: unknown) => boolean) {
    super();
    this.expects = expects;
    this.#accepts = accepts;
  }

  at(index: number): Value {
    return this.#values[index * this.#stride];
  }

  set(index: number, value: unknown): boolean {
    if (!this.#accepts(value)) return false;
    this.#values[index * this.#stride] = value as Value;
    return true;
  }

  /** @internal */
  override reset(count: number | 'shared'): void {
    this.#values = count === 'shared' ? [] : new Array<Value>(count);
    this.#stride = count === 'shared' ? 0 : 1;
  }

  /** @internal */
  override grow(count: number): void {
    if (this.#stride === 0) this.#values = new Array<Value>(count).fill(this.#values[0]);
    this.#stride = 1;
  }

  /** @internal */
  override copyWithin(target: number, start: number, end: number): void {
    this.#values.length = Math.max(this.#values.length, target + end - start);
    this.#values.copyWithin(target, start, end);
  }

  /** @internal */
  glsl(): string {
    return '';
  }
}
