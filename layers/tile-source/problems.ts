import {LayerError, type AnyLayer} from '../../src/index.ts';

/** Tells of a layer's failures and warnings, each once, however many tiles meet it. */
export class Problems {
  /** The latest failure, until they are forgotten. */
  error: LayerError | null = null;
  readonly #layer: AnyLayer;
  readonly #report: (problem: string, cause?: unknown) => void;
  readonly #failures = new Set<string>();
  readonly #warnings = new Set<string>();

  constructor(layer: AnyLayer, report: (problem: string, cause?: unknown) => void) {
    this.#layer = layer;
    this.#report = report;
  }

  /** With `hasCallback`, the user hears of it in another way. */
  fail(problem: string, cause: unknown, hasCallback = false): void {
    this.error = new LayerError(this.#layer, problem, {cause});
    // S3 and CloudFront put an id of the request into each refusal.
    const gist = problem.replace(/\S+:\/\/\S+|(?<=HTTP 403).*/g, '');
    if (!hasCallback && !this.#failures.has(gist)) this.#report(problem, cause);
    this.#failures.add(gist);
  }

  /** For what leaves the layer working. It is never told again. */
  warn(problem: string, cause?: unknown): void {
    if (this.#warnings.has(problem)) return;
    this.#warnings.add(problem);
    this.#report(problem, cause);
  }

  forgetFailures(): void {
    this.#failures.clear();
    this.error = null;
  }
}
