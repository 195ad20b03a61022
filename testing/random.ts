import type {ViewState} from '../src/index.ts';

export interface Random {
  /** From 0 up to 1. */
  next(): number;
  between(low: number, high: number): number;
  oneOf<Item>(items: readonly Item[]): Item;
}

interface Size {
  width: number;
  height: number;
}

/** The same numbers for the same seed, on every machine. */
export function seeded(seed: number): Random {
  // A Weyl sequence through MurmurHash3's finaliser.
  let state = Math.imul(seed + 1, 0x2545f491);
  const next = (): number => {
    let mixed = (state = (state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
  return {
    next,
    between: (low, high) => low + (high - low) * next(),
    oneOf: items => items[Math.floor(next() * items.length)]
  };
}

/** A view anywhere people live, at any zoom and bearing, flat or pitched up to 60 degrees. */
export function randomView(random: Random): ViewState {
  return {
    longitude: random.between(-150, 150),
    latitude: random.between(-65, 65),
    zoom: random.between(6, 22),
    pitch: random.oneOf([0, 60, random.between(0, 60), random.between(0, 60)]),
    bearing: random.oneOf([0, random.between(-180, 180), random.between(-180, 180)])
  };
}

/** A star-shaped lasso, which is nearly always concave. */
export function randomLasso(random: Random, {width, height}: Size): number[][] {
  const [x, y] = [random.between(0, width), random.between(0, height)];
  const corners = Math.floor(random.between(3, 12));
  return Array.from({length: corners}, (_, at) => {
    const angle = (2 * Math.PI * (at + random.next())) / corners;
    const length = random.between(2, height * 0.7);
    return [x + length * Math.cos(angle), y + length * Math.sin(angle)];
  });
}

/** A box of any size, dragged in any direction. */
export function randomBox(random: Random, {width, height}: Size): Size & {x: number; y: number} {
  const most = random.oneOf([3, 30, width]);
  const [x, y] = [random.between(0, width), random.between(0, height)];
  return {x, y, width: random.between(-most, most), height: random.between(-most, most)};
}
