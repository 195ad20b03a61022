import type {Hit} from '../src/index.ts';
import {boxRing, gapBetween, type Region} from './oracle-geometry.ts';
import {randomBox, randomLasso} from './random.ts';
import {assert, SIZE, type Rig} from './rig.ts';

/** Holds a picture against the outlines. `isExempt` names pixels that may show anything. */
export async function checkPixels<Row>(
  rig: Rig<Row>,
  isExempt: (pixel: number[]) => boolean = () => false
): Promise<void> {
  const picture = await rig.picture();
  const {specimen, rows} = rig;
  // Smooth edges reach half a pixel each way, and more along the ground under pitch.
  const edge = 1 + rig.tolerance;
  const step = Math.round(2 * picture.ratio) + 1;
  // The outlines do not tell which of two rows is the nearer.
  const isInDataOrder = !rig.layer.props.depthTest || rig.heights.every(height => height === 0);
  let inked = 0;
  for (let row = 0; row < picture.height; row += step) {
    for (let column = row % step; column < picture.width; column += step) {
      const pixel = [(column + 0.5) / picture.ratio, (row + 0.5) / picture.ratio];
      if (isExempt(pixel)) continue;
      const color = picture.device(column, row);
      const distances = rig.distancesTo(pixel);
      const top = distances.findLastIndex(distance => distance < edge);
      const where = `pixel ${pixel.join(', ')} is [${color.join(', ')}]`;
      if (color[3] > 0) inked++;
      if (top < 0) assert(color[3] === 0, `${where}, and no row is there`);
      if (specimen.isSparse) continue;
      if (Math.min(...distances) < -edge) assert(color[3] > 0, `${where}, and a row is there`);
      const isTop = isInDataOrder || distances.findIndex(distance => distance < edge) === top;
      const wanted = isTop && distances[top] < -edge ? specimen.colorOf?.(rows[top]) : undefined;
      const isRight = wanted?.every((channel, at) => Math.abs(channel - color[at]) <= 1) ?? true;
      assert(isRight, `${where}, and row ${top} is [${wanted?.join(', ')}]`);
    }
  }
  assert(inked > 10, `only ${inked} of the pixels looked at are drawn`);
}

/** Holds hits against each row's gap to a query, which is 0 or less where they touch. */
function checkHits<Row>(rig: Rig<Row>, hits: Hit[], gaps: number[], query: object): number {
  const found = hits.flatMap(hit => rig.rowsOf(hit));
  const about = `${JSON.stringify(query)} found rows [${found.join(', ')}]`;
  assert(new Set(found).size === found.length, `${about}, some twice`);
  for (const hit of rig.specimen.rowsOf ? [] : hits) {
    assert(
      hit.layer === rig.layer && hit.object === rig.rows[hit.index],
      `${about}, but not the user's`
    );
  }
  gaps.forEach((gap, row) => {
    assert(gap < rig.tolerance || !found.includes(row), `${about}; row ${row} is ${gap} away`);
    assert(gap > -rig.tolerance || found.includes(row), `${about}, and missed row ${row}`);
  });
  return found.length;
}

export async function checkAreas<Row>(rig: Rig<Row>): Promise<void> {
  const {random} = rig.site;
  const shift = rig.tolerance * Math.SQRT2;
  // An overlap counts as sure if it outlasts a nudge in every direction.
  const gapsTo = (area: Region): number[] =>
    rig.outlines.map(regions => {
      const gapAt = (dx: number, dy: number): number => {
        const nudged = [area[0].map(([x, y]) => [x + dx * shift, y + dy * shift])];
        return Math.min(...regions.map(region => gapBetween(region, nudged)));
      };
      const gap = gapAt(0, 0);
      return gap === 0 && gapAt(1, 0) + gapAt(-1, 0) + gapAt(0, 1) + gapAt(0, -1) === 0
        ? -Infinity
        : gap;
    });

  const whole = {
    x: -SIZE.width,
    y: -SIZE.height / 4,
    width: 3 * SIZE.width,
    height: 2 * SIZE.height
  };
  const boxes = [whole, ...Array.from({length: 12}, () => randomBox(random, SIZE))];
  let found = 0;
  for (const box of boxes) {
    const polygon = randomLasso(random, SIZE);
    found += checkHits(
      rig,
      await rig.viewer.viewport.pickObjects(box),
      gapsTo([boxRing(box)]),
      box
    );
    found += checkHits(
      rig,
      await rig.viewer.viewport.pickObjects({polygon}),
      gapsTo([polygon]),
      polygon
    );
  }
  assert(found > rig.rows.length, `the queries found only ${found} objects in all`);
}

export async function checkPoints<Row>(rig: Rig<Row>): Promise<void> {
  const {random} = rig.site;
  const {viewport} = rig.viewer;
  const corners = rig.outlines.flat(3);
  let found = 0;
  for (let turn = 0; turn < 24; turn++) {
    // Near an outline, where the paths could differ.
    const [x, y] = random.oneOf(corners).map(value => value + random.between(-7, 7));
    if (x < 0 || y < 0 || x > SIZE.width || y > SIZE.height) continue;
    const query = {x, y, radius: random.oneOf([0, 0, 4, 10])};
    const distances = rig.distancesTo([x, y]);
    const stack = await viewport.pickMultipleObjects(query);
    const gaps = distances.map(distance => distance - query.radius);
    checkHits(rig, stack, gaps, query);

    const cpu = await viewport.pickObject({...query, method: 'cpu'});
    const gpu = await viewport.pickObject(query);
    const about = `${JSON.stringify(query)} gave row ${cpu?.index} on the CPU, ${gpu?.index} on the GPU`;
    assert(Boolean(cpu) === stack.length > 0, `${about}, and a stack of ${stack.length}`);
    assert(cpu ?? !gpu, about);
    if (!cpu) continue;
    const isArea = (row: number): boolean => rig.specimen.isArea?.(rig.rows[row]) ?? false;
    const [hitRow] = rig.rowsOf(cpu);
    const hasYielded =
      !isArea(hitRow) && distances.some((away, row) => away < rig.tolerance && isArea(row));
    const least = Math.max(
      0,
      Math.min(...distances.filter((_, row) => !(hasYielded && isArea(row))))
    );
    assert(
      Math.abs(cpu.distance - least) <= rig.tolerance,
      `${about}, ${cpu.distance} away and not ${least}`
    );
    if (gpu) found++;
    if (rig.specimen.isSparse) continue;
    assert(gpu ?? Math.min(...gaps) > -1, about);
    if (gpu) assert(distances[rig.rowsOf(gpu)[0]] <= least + 1 + rig.tolerance, about);
    const isClear = least === 0 && distances.every(distance => Math.abs(distance) > 1.5);
    if (isClear && rig.specimen.colorOf) assert(gpu?.index === cpu.index, about);
  }
  assert(found > 2, `the GPU found only ${found} objects in all`);
}

/** With no depth test, later rows lie on top whatever their heights. */
export async function checkDataOrder<Row>(rig: Rig<Row>): Promise<void> {
  if (!rig.specimen.colorOf || rig.heights.every(height => height === 0)) return;
  rig.setProps({depthTest: false});
  await checkPixels(rig);
  rig.setProps({depthTest: true});
}
