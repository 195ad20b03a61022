import type {Group} from '@tweenjs/tween.js';
import {readerOf, type FillContext, type RowTable} from './row-table.ts';
import {capture, ColumnBlend, type Capture} from '../transitions/column-blend.ts';
import {settingsOf, Transition} from '../transitions/transition.ts';

/** What the rows showed before a change. */
interface Before {
  captures: Map<string, Capture>;
  ids: unknown[] | null;
  /** For each row: whether it was drawn. */
  wasDrawn: boolean[];
}

/**
 * The transitions of accessors. The values on the way are written to the columns themselves, so
 * that picks find rows where they are drawn.
 */
export class ColumnTransitions {
  readonly #table: RowTable;
  readonly #onStep: () => void;
  readonly #running = new Map<
    string,
    {transition: Transition; blend: ColumnBlend; share: number}
  >();
  /** The columns that have been written since `advance` last told. */
  readonly #written: string[] = [];
  #before: Before | null = null;
  /** The rows' ids. They are kept, as the rows may be changed or sorted in place. */
  #ids: unknown[] | null = null;

  constructor(table: RowTable, onStep: () => void) {
    this.#table = table;
    this.#onStep = onStep;
  }

  /** Notes what the named columns show, and puts their end values back, before they are changed. */
  prepare(names: string[], context: FillContext, shown: FillContext['rows'] | null): void {
    const table = this.#table;
    const captures = new Map<string, Capture>();
    for (const name of names) {
      if (shown && settingsOf(context.props.transitions, name))
        captures.set(name, capture(table.columns[name], table.count));
      if (this.#running.has(name)) this.#written.push(name);
      this.#settle(name);
    }
    this.#before = null;
    if (!shown || captures.size === 0) return;
    const wasDrawn = Array.from({length: table.count}, (_, row) => table.faults.at(row) === 0);
    this.#before = {
      captures,
      wasDrawn,
      ids: this.#ids ?? idsOf({...context, rows: shown}, table.count)
    };
  }

  /** Starts the transitions for the change just made, and advances all. Returns the columns written. */
  advance(context: FillContext, haveRowsChanged: boolean, tweens?: Group): string[] {
    if (haveRowsChanged || !context.props.transitions) {
      this.#ids = context.props.transitions ? idsOf(context, this.#table.count) : null;
    }
    if (this.#before && tweens) this.#start(this.#before, context, tweens);
    this.#before = null;

    for (const [name, run] of this.#running) {
      if (run.transition.isOver) this.#settle(name);
      else if (run.share !== run.transition.share)
        run.blend.write((run.share = run.transition.share));
      else continue;
      this.#written.push(name);
    }
    return this.#written.splice(0);
  }

  /** Stops all, for columns that are about to be emptied. */
  clear(): void {
    for (const {transition} of this.#running.values()) transition.stop();
    this.#running.clear();
    this.#ids = null;
  }

  #start(before: Before, context: FillContext, tweens: Group): void {
    const table = this.#table;
    const origins = matchRows(
      before.ids,
      before.ids && (this.#ids ?? idsOf(context, table.count)),
      table.count
    );
    origins.forEach((origin, row) => {
      if (!before.wasDrawn[origin] || table.faults.at(row) !== 0) origins[row] = -1;
    });
    for (const [name, from] of before.captures) {
      const settings = settingsOf(context.props.transitions, name);
      const blend = new ColumnBlend(table.columns[name], from, origins);
      if (!settings || blend.rows.length === 0) continue;
      table.spread(name);
      this.#running.set(name, {
        blend,
        share: NaN,
        transition: new Transition(tweens, settings, this.#onStep)
      });
    }
  }

  #settle(name: string): void {
    const run = this.#running.get(name);
    if (!run) return;
    this.#running.delete(name);
    run.transition.stop();
    run.blend.write(1);
  }
}

function idsOf(context: FillContext, count: number): unknown[] | null {
  if (!context.props.getId && !context.rows.typed?.attributes?.getId) return null;
  const read = readerOf('getId', 'one', context);
  return Array.from({length: count}, (_, row) => read(row));
}

/** Each row's old index: by id, where rows that share one are matched in order, or else by index. */
function matchRows(oldIds: unknown[] | null, ids: unknown[] | null, count: number): Int32Array {
  if (!oldIds || !ids) return Int32Array.from({length: count}, (_, row) => row);
  const unmatched = new Map<unknown, number[]>();
  for (let row = oldIds.length - 1; row >= 0; row--) {
    if (!unmatched.get(oldIds[row])?.push(row)) unmatched.set(oldIds[row], [row]);
  }
  return Int32Array.from(ids, id => unmatched.get(id)?.pop() ?? -1);
}
