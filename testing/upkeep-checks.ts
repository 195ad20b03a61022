import {Layer} from '../src/index.ts';
import {checkAreas, checkPixels} from './geometry-checks.ts';
import {countGl} from './gl-probes.ts';
import {assert, SIZE, type Rig} from './rig.ts';

const EVERYWHERE = {
  x: -SIZE.width,
  y: -SIZE.height / 4,
  width: 3 * SIZE.width,
  height: 2 * SIZE.height
};

async function rowsInView<Row>(rig: Rig<Row>, options: object = {}): Promise<string> {
  const hits = await rig.viewer.viewport.pickObjects({...EVERYWHERE, ...options});
  return hits
    .flatMap(hit => rig.rowsOf(hit))
    .sort((a, b) => a - b)
    .join();
}

export async function checkTriggers<Row>(rig: Rig<Row>): Promise<void> {
  const before = await rig.picture();
  assert(rig.accessors.length > 0, 'give the specimen an accessor function among its props');
  for (const name of rig.accessors) {
    rig.calls.clear();
    rig.setProps({updateTriggers: {[name]: 'changed'}});
    await rig.picture();
    const ran = [...rig.calls.keys()].join(', ');
    assert(ran === name, `the trigger of ${name} ran ${ran || 'nothing'}`);
  }
  rig.calls.clear();
  rig.setProps({opacity: 1});
  const after = await rig.picture();
  assert(
    rig.calls.size === 0,
    `a prop that is no accessor ran ${[...rig.calls.keys()].join(', ')}`
  );
  assert(
    after.bytes.every((byte, at) => byte === before.bytes[at]),
    'the triggers changed the picture'
  );
}

export async function checkHidden<Row>(rig: Rig<Row>): Promise<void> {
  const takeCounts = countGl(rig.viewer.renderer);
  const checkIdle = async (when: string): Promise<void> => {
    const isBlank = (await rig.picture()).isBlank();
    const found = await rowsInView(rig);
    const {draws, uploads} = takeCounts();
    assert(isBlank && found === '', `${when}, it is drawn or picked`);
    assert(draws + uploads + rig.calls.size === 0, `${when}, it drew, uploaded or ran an accessor`);
  };
  rig.group.visible = false;
  await checkIdle('hidden from the start');

  rig.group.visible = true;
  await rig.picture();
  const all = await rowsInView(rig);
  takeCounts();
  rig.calls.clear();
  rig.group.visible = false;
  await checkIdle('switched off');
  assert((await rowsInView(rig, {includeHidden: true})) === all, 'includeHidden finds other rows');

  rig.group.visible = true;
  assert(!(await rig.picture()).isBlank(), 'switched on again, it draws nothing');
  assert(
    takeCounts().uploads + rig.calls.size === 0,
    'switched on again, it uploaded or ran an accessor'
  );
}

export async function checkFilterAndHighlight<Row>(rig: Rig<Row>): Promise<void> {
  const {rows} = rig;
  // A millisecond apart, in a year that float32 can't tell from the next minute.
  const start = Date.UTC(2026, 0, 1);
  rig.setProps({
    getFilterValue: (row: Row) => start + rows.indexOf(row),
    filterRange: [start + 2, start + 6]
  });
  rig.outlines = rig.outlines.map((regions, row) => (row >= 2 && row <= 6 ? regions : []));
  await checkPixels(rig);
  assert(
    (await rowsInView(rig)) === '2,3,4,5,6',
    `rows ${await rowsInView(rig)} pass a filter for 2 to 6`
  );

  rig.setProps({autoHighlight: true, highlightColor: [255, 0, 255, 255]});
  const plain = await rig.picture();
  const [hit] = await rig.viewer.viewport.pickObjects({...EVERYWHERE, visibleOnly: true});
  const takeCounts = countGl(rig.viewer.renderer);
  rig.calls.clear();
  rig.setProps({highlightedObjectIndex: hit.index});
  const lit = await rig.picture();
  assert(takeCounts().uploads + rig.calls.size === 0, 'a highlight uploaded or ran an accessor');
  let changed = 0;
  for (let at = 0; at < lit.bytes.length; at++) {
    if (lit.bytes[at] === plain.bytes[at]) continue;
    changed++;
    const pixel = [
      ((at >> 2) % lit.width) + 0.5,
      lit.height - Math.floor((at >> 2) / lit.width) - 0.5
    ];
    const away = rig.distancesTo(pixel.map(value => value / lit.ratio))[rig.rowsOf(hit)[0]];
    assert(
      away < 1 + rig.tolerance,
      `highlighting row ${hit.index} changed pixel ${pixel.join(', ')}`
    );
  }
  assert(changed > 0, `highlighting row ${hit.index} changed no pixel`);
}

export async function checkEdits<Row>(rig: Rig<Row>): Promise<void> {
  const {layer, rows} = rig;
  await checkAreas(rig);
  await rig.picture();
  rows[1] = rig.createRow();
  rows[4] = rig.createRow();
  const more = [rig.createRow(), rig.createRow()];
  rig.calls.clear();
  if (layer instanceof Layer) {
    layer.refresh([1, 4]);
    layer.append(more);
  } else {
    rig.setProps({data: [...rows, ...more]});
  }
  rig.setRows([...rows, ...more]);
  await checkPixels(rig);
  await checkAreas(rig);
  const most = Math.max(...rig.calls.values());
  assert(!(layer instanceof Layer) || most === 4, `changing 4 rows ran an accessor ${most} times`);
}

export async function checkDegenerateRows<Row>(rig: Rig<Row>): Promise<void> {
  const {site, rows} = rig;
  const odd = rig.specimen.degenerateRows(site);
  rig.setProps({data: [...rows.slice(0, 3), ...odd, ...rows.slice(3)]});
  await checkPixels(rig, ([x, y]) => Math.hypot(x - site.pixel[0], y - site.pixel[1]) < 45);
  assert(!rig.layer.error, `the layer failed: ${rig.layer.error?.message}`);
  assert(rig.layer.getBounds()?.every(Number.isFinite), 'its bounds are not finite');
  const found = (await rowsInView(rig)).split(',').map(Number);
  rows.forEach((_, row) => {
    assert(found.includes(row < 3 ? row : row + odd.length), `row ${row} is lost, or its index is`);
  });

  rig.setProps({data: []});
  assert(
    (await rig.picture()).isBlank() && (await rowsInView(rig)) === '',
    'with no rows, it shows some'
  );
  // Rows may have been skipped, which is reported.
  rig.errors.length = 0;
}

export async function checkDispose<Row>(rig: Rig<Row>): Promise<void> {
  const {info} = rig.viewer.renderer;
  const tally = (): string => JSON.stringify({...info.memory, programs: info.programs?.length});
  const before = tally();
  await rig.picture();
  assert(tally() !== before, 'drawing took no GPU memory');
  await rowsInView(rig, {visibleOnly: true});
  rig.layer.dispose();
  assert((await rig.picture()).isBlank(), 'it is still drawn');
  // The viewport keeps the id pass's target and list.
  rig.viewer.viewport.dispose();
  assert(tally() === before, `the renderer held ${before}, and now holds ${tally()}`);
}
