/** Draws a frame when one is asked for, and at no other time. */
export class FrameLoop {
  isStopped = false;
  readonly #draw: () => boolean;
  #request: number | null = null;
  readonly #waiting: (() => void)[] = [];
  #isComplete = false;

  /** `draw` returns whether all that it showed was complete. */
  constructor(draw: () => boolean) {
    this.#draw = draw;
  }

  request(): void {
    if (!this.isStopped) this.#request ??= requestAnimationFrame(() => this.drawNow());
  }

  drawNow(): void {
    if (this.isStopped) return;
    this.#cancel();
    this.#isComplete = this.#draw();
    if (this.#isIdle) this.#release();
  }

  /** Resolves once a complete frame is drawn and no other is due, or the loop is stopped. */
  whenIdle(): Promise<void> {
    return this.#isIdle ? Promise.resolve() : new Promise(resolve => this.#waiting.push(resolve));
  }

  stop(): void {
    this.isStopped = true;
    this.#cancel();
    this.#release();
  }

  get #isIdle(): boolean {
    return this.isStopped || (this.#isComplete && this.#request === null);
  }

  #cancel(): void {
    if (this.#request !== null) cancelAnimationFrame(this.#request);
    this.#request = null;
  }

  #release(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
