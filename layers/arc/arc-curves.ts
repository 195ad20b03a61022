import {MathUtils, Vector3} from 'three';
import type {MapPlane, Position} from '../../src/index.ts';
import {Cut, exitBetween, jumpBetween} from '../stroke/antimeridian.ts';
import type {SegmentTable} from '../stroke/segment-table.ts';

/** One row's arc, and where its pieces go. */
export interface Arc {
  plane: MapPlane;
  source: Position;
  target: Position;
  /** Times half the distance between the ends. */
  height: number;
  /** In degrees. */
  tilt: number;
  /** How far from the source to the target each vertex is, from 0 to 1. */
  shares: readonly number[];
  segments: SegmentTable;
  /** Hears of each element, with the shares at its two ends. */
  onPiece: (element: number, start: number, end: number) => void;
}

const EARTH_RADIUS = 6371008.8;
const {DEG2RAD, RAD2DEG, lerp} = MathUtils;

const cut = /* @__PURE__ */ new Cut();
const origin = /* @__PURE__ */ new Vector3();
const chord = /* @__PURE__ */ new Vector3();
const bulge = /* @__PURE__ */ new Vector3();
const from = /* @__PURE__ */ new Vector3();
const to = /* @__PURE__ */ new Vector3();

/** Shares that are closer towards the ends, where an arc is steep. */
export function arcShares(segmentCount: number): number[] {
  return Array.from(
    {length: segmentCount + 1},
    (_, at) => (1 - Math.cos((Math.PI * at) / segmentCount)) / 2
  );
}

/** The height of a half circle over a diameter of 1. */
function riseAt(share: number): number {
  return Math.sqrt(share * (1 - share));
}

/** Adds half an ellipse over the straight line on the map. */
export function traceEllipse(arc: Arc): undefined {
  const {plane, source, target, height, shares, segments, onPiece} = arc;
  plane.project(source, origin);
  plane.project(target, chord);
  chord.sub(origin);
  const isCut = cut.find(plane, source, target);
  if (isCut) chord.add(cut.exit).sub(cut.entry);
  const sine = Math.sin(arc.tilt * DEG2RAD);
  const rise = Math.hypot(chord.x, chord.z) * Math.cos(arc.tilt * DEG2RAD);
  bulge.set(chord.z * sine, rise, -chord.x * sine).multiplyScalar(height);

  const place = (share: number, point: Vector3): Vector3 =>
    point.copy(origin).addScaledVector(chord, share).addScaledVector(bulge, riseAt(share));
  const addSpan = (first: number, last: number): void => {
    for (let at = 1; at < shares.length; at++) {
      const start = Math.max(shares[at - 1], first);
      const end = Math.min(shares[at], last);
      const element = start < end ? segments.add(place(start, from), place(end, to)) : -1;
      if (element >= 0) onPiece(element, start, end);
    }
  };
  addSpan(0, isCut ? cut.share : 1);
  if (!isCut) return;
  origin.add(cut.entry).sub(cut.exit);
  addSpan(cut.share, 1);
}

/** Adds the shortest way on the globe. Returns what is wrong, if the map has no place for it. */
export function traceGreatCircle(arc: Arc): string | undefined {
  const {source, target, height, shares, segments, onPiece} = arc;
  const [sine, cosine] = [Math.sin(source[1] * DEG2RAD), Math.cos(source[1] * DEG2RAD)];
  const [turn, latitude] = [(target[0] - source[0]) * DEG2RAD, target[1] * DEG2RAD];
  // The target as seen from the source: east, north and up.
  const east = Math.cos(latitude) * Math.sin(turn);
  const north = cosine * Math.sin(latitude) - sine * Math.cos(latitude) * Math.cos(turn);
  const up = sine * Math.sin(latitude) + cosine * Math.cos(latitude) * Math.cos(turn);
  const angle = Math.atan2(Math.hypot(east, north), up);
  const bearing = Math.atan2(east, north);
  if (angle < 1e-15) return traceEllipse({...arc, target: [source[0], source[1], target[2]]});

  const jump = jumpBetween(source[0], target[0]);
  const exit = exitBetween(source[0], target[0]);
  const altitudeOf = (position: Partial<Position>): number => position[2] ?? 0;
  const path = shares.map(share => {
    const [ahead, above] = [Math.sin(share * angle), Math.cos(share * angle)];
    const x = above * cosine - ahead * Math.cos(bearing) * sine;
    const y = ahead * Math.sin(bearing);
    const z = above * sine + ahead * Math.cos(bearing) * cosine;
    const longitude = source[0] + Math.atan2(y, x) * RAD2DEG;
    const isPastExit = (exit - longitude) * jump > 0;
    return [
      isPastExit ? longitude + jump : longitude,
      Math.atan2(z, Math.hypot(x, y)) * RAD2DEG,
      lerp(altitudeOf(source), altitudeOf(target), share) +
        height * angle * EARTH_RADIUS * riseAt(share)
    ];
  });
  return segments.trace(path, (element, at, start, end) =>
    onPiece(element, lerp(shares[at], shares[at + 1], start), lerp(shares[at], shares[at + 1], end))
  );
}
