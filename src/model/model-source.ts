import type {Rows} from '../data/rows.ts';
import type {PropRecord} from '../props/default-props.ts';
import type {LayerError} from '../scene/layer-error.ts';

/** The props and rows that a model follows, and where it tells of failures. */
export interface ModelSource {
  readonly props: PropRecord;
  readonly defaults: PropRecord;
  readonly rows: Rows;
  /** Props that changed, and accessors that must run, since the model last caught up. */
  readonly stale: Set<string>;
  /** Whether anything at all has changed since then. */
  isDirty: boolean;
  readonly isDisposed: boolean;
  error: LayerError | null;
  start(): void;
  invalidate(): void;
  report(problem: string): void;
  fail(problem: string, cause?: unknown): void;
}
