import {Box3} from 'three';
import type {PositionColumn} from '../columns/position-column.ts';
import {BoxTree, type BoundsReader} from './box-tree.ts';
import {INSIDE, OUTSIDE, type Volume} from './volume.ts';

/** Elements in a run. Its tree takes about 10 ms to build, which is one slice of work. */
const RUN_LENGTH = 16384;
/** A shorter run is scanned as quickly as it is searched. */
const MIN_TREE_LENGTH = 256;
/** With more moved elements than this, a tree is built again. */
const MAX_STRAYS = 256;
/** Milliseconds that the data must rest, after a search, before trees are worth building. */
const BUILD_DELAY = 50;
const SAMPLES = 128;

interface Run {
  start: number;
  count: number;
  /** Holds every element, and may still hold where moved ones were. */
  bounds: Box3;
  tree: BoxTree | null;
  /** Offsets of the elements that moved or came after the tree was built. */
  strays: Set<number>;
}

/** `inside` says that all of the element is in the volume; if false, it may still be. */
export type Visitor = (element: number, inside: boolean) => void;

const box = /* @__PURE__ */ new Box3();
/** A bit for each element of the run being searched: found at all, and found inside. */
const found = new Int32Array(RUN_LENGTH / 32);
const inside = new Int32Array(RUN_LENGTH / 32);

/**
 * Finds the elements of a layer in a volume. They are split into runs, in data order, with a tree
 * for each. Trees are built after the first search, one for each task; a run without one is scanned.
 */
export class SpatialIndex {
  readonly readBounds: BoundsReader;
  /** Where each element is one point and no more: their column, which is much quicker to go through. */
  #points: PositionColumn | null = null;
  readonly #bounds = new Box3();
  #runs: Run[] = [];
  #count = 0;
  /** Elements from here on are not in `#runs` yet. */
  #measured = 0;
  #hasMoved = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(readBounds: BoundsReader) {
    this.readBounds = readBounds;
  }

  /** A box around all elements. After `move`, it may be larger than they need. */
  get bounds(): Box3 {
    while (this.#measured < this.#count) this.#measureRun();
    return this.#bounds;
  }

  /** The smallest box around all elements. */
  tightBounds(): Box3 {
    if (!this.#hasMoved) return this.bounds;
    const bounds = new Box3();
    this.#expand(bounds, 0, this.#count);
    return bounds;
  }

  /** Forgets everything. There are `count` elements now. */
  reset(count: number, points: PositionColumn | null): void {
    this.#points = points;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#runs = [];
    this.#bounds.makeEmpty();
    this.#count = count;
    this.#measured = 0;
    this.#hasMoved = false;
  }

  /** Takes in the elements added at the end. Call it before `move`. */
  extend(count: number, points: PositionColumn | null): void {
    this.#points = points;
    this.#count = count;
  }

  /** Takes note that an element's bounds have changed. */
  move(element: number): void {
    if (element >= this.#measured) return;
    const run = this.#runs[Math.floor(element / RUN_LENGTH)];
    this.#hasMoved = true;
    this.#admit(run, element, element + 1);
  }

  /**
   * Visits, in data order, every element whose bounds and reach meet the volume. With `until`, it
   * takes the runs from the last, and stops after the one that makes it true.
   */
  search(volume: Volume, visit: Visitor, until?: () => boolean): void {
    if (volume.overlap(this.bounds) === OUTSIDE) return;
    for (const run of until ? this.#runs.toReversed() : this.#runs) {
      if (until?.()) break;
      if (volume.overlap(run.bounds) === OUTSIDE) continue;
      if (run.tree) {
        this.#searchTree(run, run.tree, volume, visit);
      } else if (this.#points && run.count >= MIN_TREE_LENGTH) {
        const test = (element: number): void => this.#test(element, volume, visit);
        this.#points.scan(run.start, run.start + run.count, volume.footprint, test);
      } else {
        for (let at = run.start; at < run.start + run.count; at++) this.#test(at, volume, visit);
      }
    }
    this.#scheduleBuild(BUILD_DELAY);
  }

  /** About what share of the elements meet the volume, from a sample. */
  shareIn(volume: Volume): number {
    let met = 0;
    const count = (): number => met++;
    for (let sample = 1; sample <= SAMPLES; sample++) {
      // Steps of the golden ratio fall in with no pattern of the data's.
      const element = Math.floor(((sample * 0.6180339887) % 1) * this.#count);
      this.#test(element, volume, count);
    }
    return met / SAMPLES;
  }

  #test(element: number, volume: Volume, visit: Visitor): void {
    this.readBounds(element, box.makeEmpty());
    const overlap = volume.overlap(box);
    if (overlap !== OUTSIDE) visit(element, overlap === INSIDE);
  }

  #searchTree({start, strays}: Run, tree: BoxTree, volume: Volume, visit: Visitor): void {
    found.fill(0);
    inside.fill(0);
    tree.search(volume, mark);
    for (const offset of strays) mark(offset, false);
    for (let word = 0; word < found.length; word++) {
      for (let bits = found[word]; bits !== 0; bits &= bits - 1) {
        const lowest = bits & -bits;
        const element = start + 32 * word + 31 - Math.clz32(lowest);
        if (inside[word] & lowest) visit(element, true);
        else this.#test(element, volume, visit);
      }
    }
  }

  #measureRun(): void {
    const from = this.#measured;
    if (from % RUN_LENGTH === 0) {
      this.#runs.push({start: from, count: 0, bounds: new Box3(), tree: null, strays: new Set()});
    }
    const run = this.#runs[this.#runs.length - 1];
    run.count = Math.min(RUN_LENGTH, this.#count - run.start);
    this.#measured = run.start + run.count;
    this.#admit(run, from, this.#measured);
  }

  /** Makes a run answer for elements that its bounds and its tree do not know in their place. */
  #admit(run: Run, start: number, end: number): void {
    this.#expand(run.bounds, start, end);
    this.#bounds.union(run.bounds);
    if (run.tree && run.strays.size + end - start <= MAX_STRAYS) {
      for (let element = start; element < end; element++) run.strays.add(element - run.start);
    } else {
      run.tree = null;
      run.strays.clear();
    }
  }

  #expand(bounds: Box3, start: number, end: number): void {
    if (this.#points) return this.#points.expand(start, bounds, end);
    for (let element = start; element < end; element++) {
      this.readBounds(element, box.makeEmpty());
      bounds.union(box);
    }
  }

  #scheduleBuild(delay: number): void {
    if (this.#timer !== undefined || !this.#runs.some(needsTree)) return;
    this.#timer = setTimeout(() => this.#build(), delay);
  }

  #build(): void {
    this.#timer = undefined;
    const run = this.#runs.find(needsTree);
    if (run) run.tree = new BoxTree(run.start, run.count, run.bounds, this.readBounds);
    this.#scheduleBuild(0);
  }
}

function mark(offset: number, isInside: boolean): void {
  found[offset >> 5] |= 1 << offset;
  if (isInside) inside[offset >> 5] |= 1 << offset;
  else inside[offset >> 5] &= ~(1 << offset);
}

function needsTree(run: Run): boolean {
  return !run.tree && run.count >= MIN_TREE_LENGTH && !run.bounds.isEmpty();
}
