import type {Position} from 'geojson';

const TURN = 2 * Math.PI;
/** The widest angle of one segment. It strays from the arc by 0.06% of the radius. */
const STEP = TURN / 90;

/** A line along arcs that each run from one position, through the next, to the one after that. */
export function linearizeArcs(positions: Position[]): Position[] {
  const line = positions.slice(0, 1);
  for (let at = 1; at < positions.length; at += 2) {
    const [from, through, to] = positions.slice(at - 1, at + 2);
    const circle = to && circleThrough(from, through, to);
    for (const end of to ? [through, to] : [through]) {
      if (circle) line.push(...between(line[line.length - 1], end, circle));
      line.push(end);
    }
  }
  return line;
}

interface Circle {
  x: number;
  y: number;
  /** 1 for anticlockwise, else -1. */
  direction: number;
}

/** Null for positions in a straight line. An arc that ends where it starts is a whole circle. */
function circleThrough([x, y]: Position, through: Position, to: Position): Circle | null {
  const [ax, ay, bx, by] = [through[0] - x, through[1] - y, to[0] - x, to[1] - y];
  if (bx === 0 && by === 0) return {x: x + ax / 2, y: y + ay / 2, direction: 1};
  const [a2, b2] = [ax * ax + ay * ay, bx * bx + by * by];
  const cross = ax * by - ay * bx;
  if (!(Math.abs(cross) > 1e-9 * Math.sqrt(a2 * b2))) return null;
  return {
    x: x + (by * a2 - ay * b2) / (2 * cross),
    y: y + (ax * b2 - bx * a2) / (2 * cross),
    direction: Math.sign(cross)
  };
}

function between(from: Position, to: Position, {x, y, direction}: Circle): Position[] {
  const radius = Math.hypot(from[0] - x, from[1] - y);
  const start = Math.atan2(from[1] - y, from[0] - x);
  const sweep = (direction * (Math.atan2(to[1] - y, to[0] - x) - start) + TURN) % TURN;
  const steps = Math.ceil(sweep / STEP);
  return Array.from({length: steps - 1}, (_, at) => {
    const share = (at + 1) / steps;
    const angle = start + direction * sweep * share;
    const position = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    if (from.length > 2 && to.length > 2) position.push(from[2] + (to[2] - from[2]) * share);
    return position;
  });
}
