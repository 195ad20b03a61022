/** A seeded generator (mulberry32). `between(a, b)` is uniform; `oneOf(list)` picks. */
export function seeded(seed) {
  const next = () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), seed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  return {
    next,
    between: (low, high) => low + (high - low) * next(),
    oneOf: list => list[Math.floor(next() * list.length)]
  };
}

/** A view anywhere people live, at any zoom and bearing, flat or pitched up to 60 degrees. */
export function randomView(random) {
  return {
    longitude: random.between(-150, 150),
    latitude: random.between(-65, 65),
    zoom: random.between(6, 22),
    pitch: random.oneOf([0, 60, random.between(0, 60), random.between(0, 60)]),
    bearing: random.oneOf([0, random.between(-180, 180), random.between(-180, 180)])
  };
}

/** A star-shaped lasso, which is nearly always concave. */
export function randomLasso(random, {width, height}) {
  const [x, y] = [random.between(0, width), random.between(0, height)];
  const corners = Math.floor(random.between(3, 12));
  return Array.from({length: corners}, (_, at) => {
    const angle = (2 * Math.PI * (at + random.next())) / corners;
    const length = random.between(2, height * 0.7);
    return [x + length * Math.cos(angle), y + length * Math.sin(angle)];
  });
}

export function randomBox(random, {width, height}) {
  const most = random.oneOf([3, 30, width]);
  const [x, y] = [random.between(0, width), random.between(0, height)];
  return {x, y, width: random.between(-most, most), height: random.between(-most, most)};
}
