import type {Vector3} from 'three';
import type {RowChoice, Shape} from '../../src/index.ts';
import {CollisionGrid} from './collision-grid.ts';

/** What placing asks of a layer of labels or icons. */
export interface Contender {
  /** Its rows by falling priority, and of equals the earlier first. */
  byPriority(count: number): readonly number[];
  priorityOf(row: number): number;
  /** The room that a row needs on the screen, until the next call. Null if it needs none. */
  roomOf(shape: Shape, row: number): readonly Vector3[] | null;
}

const placed = new WeakMap<readonly RowChoice[], Map<RowChoice, number[]>>();

/** The rows of a choice that find room, when all that choose together take theirs by priority. */
export function placeRows(choice: RowChoice, contenderOf: (layer: object) => Contender): number[] {
  const rows = placed.get(choice.together) ?? placeAll(choice.together, contenderOf);
  placed.set(choice.together, rows);
  return rows.get(choice) ?? [];
}

function placeAll(
  choices: readonly RowChoice[],
  contenderOf: (layer: object) => Contender
): Map<RowChoice, number[]> {
  const grid = new CollisionGrid(choices[0].rect);
  const queues = choices.map(choice => {
    const contender = contenderOf(choice.layer);
    return {choice, contender, rows: contender.byPriority(choice.rowCount), kept: [] as number[]};
  });
  const claim = ({choice, contender, kept}: (typeof queues)[number], row: number): void => {
    const room = choice.isShown(row) && contender.roomOf(choice.shape, row);
    if (room && grid.claim(room)) kept.push(row);
  };

  if (queues.length === 1) {
    for (const row of queues[0].rows) claim(queues[0], row);
  } else {
    // The sort is stable, so of equals the earlier layer goes first.
    const all = queues.flatMap(queue =>
      queue.rows.map(row => ({queue, row, priority: queue.contender.priorityOf(row)}))
    );
    all.sort((a, b) => b.priority - a.priority || 0);
    for (const {queue, row} of all) claim(queue, row);
  }
  return new Map(queues.map(({choice, kept}) => [choice, kept.sort((a, b) => a - b)]));
}
