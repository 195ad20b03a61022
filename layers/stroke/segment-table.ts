import {Vector3} from 'three';
import {
  describeValue,
  PositionColumn,
  VectorColumn,
  type MapPlane,
  type Position
} from '../../src/index.ts';
import {Cut, isStepOver} from './antimeridian.ts';

/** The start of a segment, or its end. */
export type End = 0 | 1;

/** Hears that an element is the part from `start` to `end`, in 0-1, of the segment from vertex `index`. */
export type PieceListener = (element: number, index: number, start: number, end: number) => void;

const from = /* @__PURE__ */ new Vector3();
const to = /* @__PURE__ */ new Vector3();
const beside = /* @__PURE__ */ new Vector3();
const cut = /* @__PURE__ */ new Cut();

/** The straight pieces that a layer's lines are made of, each linked to those that it joins. */
export class SegmentTable {
  readonly columns = {
    segmentEnds: new PositionColumn(2),
    /**
     * The steps to the elements that it joins at its start and end, or 0; how far along its line it
     * starts; and the length of a metre where the line starts.
     */
    segmentLinks: new VectorColumn(4)
  };

  /** How far from the equator the pieces reach, which is where a metre is longest. */
  farthestZ = 0;

  #plane!: MapPlane;
  #add!: () => number;
  #first = -1;
  #last = -1;
  readonly #start = new Vector3();
  readonly #tip = new Vector3();
  readonly #links = [0, 0, 0, 0];

  /** The element that joins one at an end, or -1. */
  neighborOf(element: number, end: End): number {
    const step = this.columns.segmentLinks.at(element, end);
    return step === 0 ? -1 : element + step;
  }

  /** Starts a row's line. */
  begin(plane: MapPlane, add: () => number): void {
    this.#plane = plane;
    this.#add = add;
    this.#first = this.#last = -1;
  }

  /** Adds a piece, joined to the last if it starts at its end. Returns its element: -1 if it has no length. */
  add(start: Vector3, end: Vector3): number {
    const length = start.distanceTo(end);
    if (length === 0) return -1;
    const {segmentEnds, segmentLinks} = this.columns;
    const links = this.#links;
    const element = this.#add();
    const isJoined = this.#last >= 0 && start.equals(this.#tip);
    if (this.#last < 0) {
      this.#first = element;
      this.#start.copy(start);
      links[2] = 0;
      links[3] = this.#plane.unitsPerMeter(start.z);
    } else if (!isJoined) {
      this.#link(this.#last, 1, 0);
    }
    links[0] = isJoined ? -1 : 0;
    links[1] = 1;
    segmentLinks.set(element, links);
    segmentEnds.setPoint(element, start, 0);
    segmentEnds.setPoint(element, end, 1);
    links[2] += length;
    this.farthestZ = Math.max(this.farthestZ, Math.abs(start.z), Math.abs(end.z));
    this.#tip.copy(end);
    return (this.#last = element);
  }

  /** Adds the short way through some positions. Returns what is wrong with them, if anything. */
  trace(path: readonly Position[], onPiece?: PieceListener): string | undefined {
    const plane = this.#plane;
    for (let at = 0; at < path.length; at++) {
      if (!plane.project(path[at], to)) {
        return `vertex ${at} is ${describeValue(path[at])}, which is no position on this map`;
      }
      const index = at - 1;
      const isLong = at > 0 && plane.geographic && Math.abs(path[at][0] - path[index][0]) > 180;
      if (isLong && cut.find(plane, path[index], path[at])) {
        const before = this.add(from, cut.exit);
        if (before >= 0) onPiece?.(before, index, 0, cut.share);
        const after = this.add(cut.entry, to);
        if (after >= 0) onPiece?.(after, index, cut.share, 1);
      } else if (at > 0) {
        // A step over the antimeridian stays on the side that it starts on.
        const isStep =
          isLong &&
          isStepOver(path, index) &&
          plane.project([path[index][0], path[at][1], path[at][2]], beside);
        const element = this.add(from, isStep ? beside : to);
        if (element >= 0) onPiece?.(element, index, 0, 1);
      }
      from.copy(to);
    }
    return undefined;
  }

  /** Ends the line. If it `mayClose` and is back at its start, it is joined there. */
  end(mayClose: boolean): void {
    if (this.#last < 0) return;
    const span = mayClose && this.#tip.equals(this.#start) ? this.#last - this.#first : 0;
    this.#link(this.#last, 1, -span);
    if (span > 0) this.#link(this.#first, 0, span);
  }

  #link(element: number, end: End, step: number): void {
    const {segmentLinks} = this.columns;
    const links = [0, 1, 2, 3].map(at => (at === end ? step : segmentLinks.at(element, at)));
    segmentLinks.set(element, links);
  }
}
