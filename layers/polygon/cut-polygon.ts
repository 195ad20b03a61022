import type {MapPlane, Position} from '../../src/index.ts';
import type {Ring} from './polygon-geometry.ts';
import {hasJump, Seam, type Chain} from './seam.ts';

/** Degrees between the corners that are added along the seam, which some projections bend. */
const BORDER_STEP = 5;

/** Where a chain meets the world's border. */
interface End {
  /** The chain, in the direction that starts here. */
  chain: Chain;
  /** How far that is along the border: down the western side from 0, up the eastern from 360. */
  along: number;
  /** Orders the ends that meet in one point. */
  lean: number;
  /** The chain's other end. */
  twin?: End;
}

/**
 * The pieces of a polygon that crosses the antimeridian or circles a pole; any other comes back as
 * it is. Walking around the world's border, each end of a chain leads into the polygon or out of
 * it, so the ends pair up in that order, whichever way the rings wind.
 */
export function cutPolygon(rings: Ring[], plane: MapPlane): Ring[][] {
  if (!plane.geographic || !rings.some(hasJump)) return [rings];
  const seam = new Seam(rings, plane);
  if (!rings.some(ring => seam.isCrossedBy(ring))) return [rings];

  const splits = rings.map(ring => seam.split(ring));
  const whole = rings.filter((_, at) => splits[at] === null);
  if (splits[0] === null) return [whole];

  // Two rings around a pole enclose the band between them, and one the smaller cap.
  const cut = splits.filter(chains => chains !== null);
  const polar = cut.filter(chains => circlesPole(chains, seam));
  const hasNorthPole = polar.length % 2 === 1 && isNorthern(polar[0]);
  const outers = stitch(cut.flat(), seam, hasNorthPole);
  return outers.map(outer => [outer, ...whole.filter(hole => surrounds(outer, hole))]);
}

function circlesPole(chains: Chain[], seam: Seam): boolean {
  const across = chains.filter(chain => seam.sideOf(chain[0]) !== seam.sideOf(lastOf(chain)));
  return across.length % 2 === 1;
}

/** Whether less of the globe lies north of a ring than south of it. */
function isNorthern(chains: Chain[]): boolean {
  let [sum, turn] = [0, 0];
  for (const chain of chains) {
    for (let at = 1; at < chain.length; at++) {
      const step = chain[at][0] - chain[at - 1][0];
      sum += step * Math.sin(((chain[at][1] + chain[at - 1][1]) * Math.PI) / 360);
      turn += step;
    }
  }
  return sum * turn >= 0;
}

function stitch(chains: Chain[], seam: Seam, hasNorthPole: boolean): Ring[] {
  const ends = chains.flatMap(chain => {
    const [start, end] = [endOf(chain, seam), endOf(chain.toReversed(), seam)];
    [start.twin, end.twin] = [end, start];
    return [start, end];
  });
  ends.sort((a, b) => a.along - b.along || a.lean - b.lean);
  if (hasNorthPole) ends.push(...ends.splice(0, 1));

  const places = new Map(ends.map((end, at) => [end, at]));
  const unused = new Set(ends);
  const rings: Ring[] = [];
  for (let start of unused) {
    const stretches: Position[][] = [];
    while (start.twin && unused.delete(start)) {
      const exit = start.twin;
      unused.delete(exit);
      const at = places.get(exit) ?? 0;
      const entry = ends[at ^ 1];
      const border = at % 2 ? borderOf(entry, exit, seam).reverse() : borderOf(exit, entry, seam);
      stretches.push(start.chain, border);
      start = entry;
    }
    rings.push(stretches.flat());
  }
  return rings;
}

function endOf(chain: Chain, seam: Seam): End {
  const [first, second] = chain;
  const side = seam.sideOf(first);
  const lean = side * Math.atan2(second[1] - first[1], Math.abs(second[0] - first[0]));
  return {chain, along: alongBorder(side, first[1]), lean};
}

function alongBorder(side: number, latitude: number): number {
  return side < 0 ? 90 - latitude : 450 + latitude;
}

/** The corners of the world's border between two ends, anticlockwise. */
function borderOf(from: End, to: End, seam: Seam): Position[] {
  const [start, end] = [from, to].map(({chain}) => (chain[0] as Partial<Position>)[2] ?? 0);
  const length = (to.along - from.along + 720) % 720;
  const corners: Position[] = [];
  const first = (Math.floor(from.along / BORDER_STEP) + 1) * BORDER_STEP;
  for (let along = first; along < from.along + length; along += BORDER_STEP) {
    const altitude = start + ((end - start) * (along - from.along)) / length;
    const side = along % 720 < 360 ? -1 : 1;
    const latitude = side * ((along % 360) - 90);
    if (along % 360 <= 180) corners.push([seam.middle + 180 * side, latitude, altitude]);
  }
  return corners;
}

/** Whether a hole lies in a ring. Three corners vote, as one may touch the ring. */
function surrounds(ring: Ring, hole: Ring): boolean {
  const votes = [0, 1, 2].filter(third => {
    const {0: x, 1: y} = hole[Math.floor((third * hole.length) / 3)];
    let isInside = false;
    let from = lastOf(ring);
    for (const to of ring) {
      const share = (y - from[1]) / (to[1] - from[1]);
      if (from[1] > y !== to[1] > y && x < from[0] + share * (to[0] - from[0]))
        isInside = !isInside;
      from = to;
    }
    return isInside;
  });
  return votes.length > 1;
}

function lastOf(ring: Ring): Position {
  return ring[ring.length - 1];
}
