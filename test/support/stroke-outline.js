// The regions that the docs give a stroked line: a band for each segment, joints, and caps.
const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
const heading = (from, to) => Math.atan2(...minus(to, from).reverse());

/** `points` are in the oracle's world. A metre is measured at each one's own latitude. */
export function strokeOutline(camera, points, width, style) {
  const nodes = points.map(world => {
    const [x, y, scale] = camera.worldToScreen(world);
    const unit =
      style.widthUnits === 'pixels' ? 1 : camera.meter(camera.fromWorld(world)[1]) * scale;
    const pixels = Math.min(
      Math.max(width * unit, style.widthMinPixels ?? 0),
      style.widthMaxPixels ?? Infinity
    );
    // A pixel of the outline, by its direction from the vertex and its distance in half widths.
    const around = (angle, reach = 1) => {
      const [dx, dy] = [Math.cos(angle), Math.sin(angle)].map(part => (part * reach * pixels) / 2);
      if (style.billboard) return [x + dx, y + dy];
      return camera
        .worldToScreen([world[0] + dx / scale, world[1] + dy / scale, world[2]])
        .slice(0, 2);
    };
    return {at: style.billboard ? [x, y] : world, around};
  });
  const fan = ({around}, start, sweep) =>
    Array.from({length: 25}, (_, step) => around(start + (sweep * step) / 24));

  const RIGHT = Math.PI / 2;
  const headings = nodes.slice(1).map((node, at) => heading(nodes[at].at, node.at));
  const isClosed = points[0].every((value, at) => value === points.at(-1)[at]);
  const rings = headings.flatMap((angle, at) => {
    const [from, to] = [nodes[at], nodes[at + 1]];
    const band = [from, to, to, from].map((node, corner) =>
      node.around(angle + (corner < 2 ? RIGHT : -RIGHT))
    );
    const next = headings[at + 1] ?? (isClosed ? headings[0] : null);
    if (next === null) return [band];
    const turn = Math.atan2(Math.sin(next - angle), Math.cos(next - angle));
    const start = angle - Math.sign(turn) * RIGHT;
    const miter = 1 / Math.cos(turn / 2);
    const tip = miter <= (style.miterLimit ?? 4) ? [to.around(start + turn / 2, miter)] : [];
    const rim = style.jointRounded
      ? fan(to, start, turn)
      : [to.around(start), ...tip, to.around(start + turn)];
    return [band, [to.around(0, 0), ...rim]];
  });
  if (style.capRounded && !isClosed) {
    rings.push(fan(nodes[0], headings[0] + RIGHT, Math.PI));
    rings.push(fan(nodes.at(-1), headings.at(-1) - RIGHT, Math.PI));
  }
  return rings.map(ring => [ring]);
}

/** A few positions around a site's pixel, with turns of all kinds and segments of all lengths. */
export function randomPath({pixel, camera, random}, altitude = () => 0) {
  return Array.from({length: random.oneOf([2, 3, 4, 5])}, () => [
    ...camera.unproject(pixel.map(value => value + random.between(-24, 24))),
    altitude()
  ]);
}

/** Odd paths, near a site's pixel. */
export function degeneratePaths({pixel, camera}) {
  const [here, there] = [pixel, [pixel[0] + 9, pixel[1]]].map(camera.unproject);
  return [
    [],
    [here],
    [here, here],
    [here, here, there, there, here],
    [here, [NaN, 0]],
    [here, null]
  ];
}
