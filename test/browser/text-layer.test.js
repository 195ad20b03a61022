import {CompositeLayer} from 'three-strata';
import {TextLayer} from 'three-strata/layers';
import {expect, onTestFinished, test, vi} from 'vitest';
import {gapBetween, oracleCamera, seeded} from '../support/oracle.js';
import {countGl, createViewer, readPicture} from '../support/stage.js';
import {paintCanvas, serve, symbolOutline} from '../support/symbols.js';

const SIZE = {width: 320, height: 160};
const VIEW = {longitude: 0, latitude: 0, zoom: 4};
const EVERYWHERE = {x: -999, y: -999, width: 2999, height: 2999};

function show(props, options) {
  const viewer = createViewer({...SIZE, viewState: VIEW, ...options});
  const layer = new TextLayer({
    data: [{position: [0, 0]}],
    fontFamily: 'sans-serif',
    pickable: true,
    ...props
  });
  viewer.map.add(layer);
  const look = async change => {
    layer.setProps({...change});
    await viewer.whenIdle();
    return readPicture(viewer);
  };
  const picked = async () => (await viewer.viewport.pickObjects(EVERYWHERE)).map(hit => hit.index);
  return {viewer, layer, look, picked};
}

/**
 * How far a picture is from what Canvas 2D draws for some lines in the middle, as a share of its ink.
 * The canvas is drawn large and reduced, as it would put small text on whole pixels.
 */
function mismatch(picture, lines, size, {direction = 'ltr', family = 'sans-serif', outline} = {}) {
  const {width, height, ratio} = picture;
  const large = paintCanvas(4 * width, 4 * height, context => {
    context.scale(4 * ratio, 4 * ratio);
    Object.assign(context, {font: `${size}px ${family}`, textAlign: 'center', direction});
    Object.assign(context, {textRendering: 'geometricPrecision', lineJoin: 'round'});
    Object.assign(context, {strokeStyle: 'red', lineWidth: 2 * outline});
    lines.forEach((line, at) => {
      const y = SIZE.height / 2 + size * (at - (lines.length - 1) / 2 + 0.32);
      if (outline) context.strokeText(line, SIZE.width / 2, y);
      context.fillText(line, SIZE.width / 2, y);
    });
  });
  const {data} = large.getContext('2d').getImageData(0, 0, 4 * width, 4 * height);
  const wanted = new Float32Array(4 * width * height);
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 3] === 0) continue;
    const [column, row] = [((at / 4) % (4 * width)) >> 2, Math.floor(at / 16 / width) >> 2];
    const target = 4 * ((height - 1 - row) * width + column);
    for (let channel = 0; channel < 4; channel++) {
      wanted[target + channel] +=
        ((channel < 3 ? data[at + channel] / 255 : 1) * data[at + 3]) / 16;
    }
  }
  const total = values => values.reduce((sum, value) => sum + value, 0);
  return total(wanted.map((value, at) => Math.abs(value - picture.bytes[at]))) / total(wanted);
}

test('every script looks as Canvas 2D draws it, with no request', async () => {
  const requests = serve({});
  const {look} = show({getSize: 36});
  const texts = {
    ltr: [
      'AVATAR Tørshavn',
      'Cafe\u0301 Москва',
      '東京タワー',
      'नई दिल्ली क्षेत्र',
      'กรุงเทพ',
      'Go 🚲👩‍🚀🇯🇵',
      'Cairo القاهرة 7'
    ],
    rtl: ['المملكة العربية', 'شارع 26 يوليو!', 'דרך Begin 5', 'دبي 🌴 مرسى']
  };
  for (const [direction, list] of Object.entries(texts)) {
    for (const text of list) {
      const off = mismatch(await look({getText: text}), [text], 36, {direction});
      expect.soft(off, text).toBeLessThan(0.15);
    }
  }
  // The measure tells letters that are joined from letters that are not, and finds real glyphs.
  expect(
    mismatch(await look({getText: 'العربية'}), [[...'العربية'].join('\u200c')], 36)
  ).toBeGreaterThan(0.8);
  for (const letter of ['東', 'ع', 'क', '🚲']) {
    expect(mismatch(await look({getText: letter}), ['\u{10fffd}'], 36), letter).toBeGreaterThan(
      0.5
    );
  }
  expect(requests).toEqual([]);
});

test('text is sharp at any size and pixel ratio', async () => {
  const {viewer, look} = show({getText: 'Rag'});
  viewer.redraw();
  // prettier-ignore
  for (const [ratio, size, most] of [[1, 11, 0.12], [2, 14, 0.08], [1, 120, 0.03], [2, 150, 0.015]]) {
    viewer.renderer.setPixelRatio(ratio);
    const off = mismatch(await look({getSize: size}), ['Rag'], size);
    expect.soft(off, `${size} px at ${ratio}`).toBeLessThan(most);
  }
});

test('outlines lie under all letters, and lines break and wrap', async () => {
  const {look} = show({getText: 'Wall', getSize: 48, outlineWidth: 7, outlineColor: 'red'});
  expect(mismatch(await look(), ['Wall'], 48, {outline: 7})).toBeLessThan(0.05);

  const check = async (props, lines) => {
    const picture = await look({getSize: 30, outlineWidth: 0, ...props});
    expect(mismatch(picture, lines, 30), lines.join('|')).toBeLessThan(0.15);
  };
  await check({getText: 'One\r\n\nthree'}, ['One', '', 'three']);
  await check({getText: 2026}, ['2026']);
  await check({getText: 'Rio de Janeiro, RJ', maxWidth: 4.5}, ['Rio de', 'Janeiro,', 'RJ']);
  await check({getText: '一二 三四五六', maxWidth: 3.9, wordBreak: 'break-all'}, [
    '一二 三',
    '四五六'
  ]);
});

test('a label is picked between its letters, and its background has a border and corners', async () => {
  const {viewer, look} = show({getText: 'I      I', getSize: 40});
  expect((await look()).at(160, 80)[3]).toBe(0);
  expect((await viewer.viewport.pickObject({x: 160, y: 80})).index).toBe(0);

  const picture = await look({
    getTextAnchor: 'start',
    getAlignmentBaseline: 'top',
    background: true,
    backgroundPadding: [20, 10],
    backgroundBorderRadius: 12,
    getBorderWidth: 3,
    getBorderColor: 'red'
  });
  const [none, red, white] = [
    [0, 0, 0, 0],
    [255, 0, 0, 255],
    [255, 255, 255, 255]
  ];
  expect([139, 140, 142, 143].map(x => picture.at(x, 100))).toEqual([none, red, red, white]);
  expect([picture.at(141, 71), picture.at(160, 71)]).toEqual([none, red]);
});

test('labels that collide are dropped by priority, as brute force drops them', async () => {
  const ruler = Object.assign(paintCanvas(1, 1, () => {}).getContext('2d'), {
    font: '1000px sans-serif'
  });
  const width = ruler.measureText('Label').width / 1000;
  const random = seeded(3);
  const start = oracleCamera(VIEW, SIZE);
  const data = Array.from({length: 150}, () => ({
    position: start.unproject([random.between(60, 260), random.between(30, 130)]),
    size: random.between(8, 14),
    angle: random.oneOf([0, random.between(0, 360)]),
    priority: Math.floor(random.between(0, 30)),
    year: random.between(0, 10)
  }));
  const {viewer, layer, look, picked} = show({
    data,
    getText: 'Label',
    getSize: row => row.size,
    getAngle: row => row.angle,
    getCollisionPriority: row => row.priority,
    getFilterValue: row => row.year,
    background: true
  });

  const check = async (view, props) => {
    const viewState = {...VIEW, pitch: 0, bearing: 0, ...view};
    const camera = oracleCamera(viewState, SIZE);
    viewer.jumpTo(viewState);
    layer.setProps(props);
    const {filterRange, getCollisionPriority: priorityOf} = layer.props;
    const outlineOf = row =>
      symbolOutline(camera, row, layer.props, size => {
        const [x, y] = [(width * size) / 2 + 2, size / 2 + 2];
        return [-x, -y, x, y];
      });
    const kept = [];
    for (const row of data.toSorted((a, b) => priorityOf(b) - priorityOf(a))) {
      if (filterRange && row.year > filterRange[1]) continue;
      if (kept.every(other => gapBetween(outlineOf(row), outlineOf(other)) > 0)) kept.push(row);
    }
    expect(kept.length).toBeGreaterThan(10);
    // Before any frame of this view.
    expect(await picked()).toEqual(kept.map(row => data.indexOf(row)).sort((a, b) => a - b));
    const {bytes} = await look();
    const alone = await look({
      data: data.filter(row => kept.includes(row)),
      collisionEnabled: false
    });
    expect(bytes.every((byte, at) => Math.abs(byte - alone.bytes[at]) < 3)).toBe(true);
    layer.setProps({data, collisionEnabled: undefined});
  };
  await check({}, {});
  await check({zoom: 4.3, bearing: 15}, {});
  await check({}, {filterRange: [0, 4]});
  await check({}, {getCollisionPriority: row => -row.priority});
  await check({pitch: 40, bearing: 30}, {billboard: false, filterRange: null});
});

test('labels collide only where there are priorities, or it is asked for', async () => {
  const getPosition = {value: new Float64Array(6), size: 2};
  const {layer, picked} = show({data: {length: 3, attributes: {getPosition}}, getText: 'Same'});
  expect(await picked()).toEqual([0, 1, 2]);
  layer.setProps({collisionEnabled: true});
  expect(await picked()).toEqual([0]);
  const attributes = {getPosition, getCollisionPriority: {value: [-1, 5, 2]}};
  layer.setProps({collisionEnabled: null, data: {length: 3, attributes}});
  expect(await picked()).toEqual([1]);
});

test('the atlas has a limit that is reported, and with collisions only what is in view counts', async () => {
  const letter = at => 'بتثجحخسشصضطظعغفقكلمن'[at % 20];
  const data = Array.from({length: 4000}, (_, at) => ({
    position: [at / 50, 0],
    text: `مدينة ${letter(at)}${letter(Math.floor(at / 20))}${letter(Math.floor(at / 400))} الجديدة`
  }));
  const {viewer, layer, look} = show({data, getSize: 14});
  expect((await look()).isBlank()).toBe(true);
  expect(viewer.errors.map(error => error.message)).toEqual([
    expect.stringMatching(/4000 different .* 4096 × 4096 texels; set collisionEnabled/)
  ]);

  await look({collisionEnabled: true});
  expect(layer.error).toBeNull();
  const takeCounts = countGl(viewer.renderer);
  viewer.jumpTo({longitude: 60});
  expect(readPicture(viewer).isBlank()).toBe(false);
  expect(takeCounts().vertices).toBeLessThan(200);
});

test('a web font of the page is waited for, and one that fails is reported', async () => {
  const faces = [
    new FontFace('Late', 'local("Noto Serif Bold"), local("Times New Roman Bold")'),
    new FontFace('Broken', 'url(data:font/woff2,nothing)')
  ];
  for (const face of faces) document.fonts.add(face);
  onTestFinished(() => faces.forEach(face => document.fonts.delete(face)));
  const {viewer, look} = show({getText: 'Quiz', getSize: 48, fontFamily: 'Late, monospace'});
  expect(mismatch(await look(), ['Quiz'], 48, {family: 'Late'})).toBeLessThan(0.1);
  expect(faces[0].status).toBe('loaded');
  const picture = await look({fontFamily: 'Broken, monospace'});
  expect(mismatch(picture, ['Quiz'], 48, {family: 'monospace'})).toBeLessThan(0.1);
  expect(viewer.errors.map(error => error.message)).toEqual([expect.stringContaining('Broken')]);
});

test('bad props are named', async () => {
  const {layer, look} = show({getText: 'a'});
  const bad = {
    fontFamily: '3 Bears',
    lineHeight: 0,
    outlineWidth: -1,
    backgroundPadding: 4,
    wordBreak: 'no',
    getTextAnchor: 'left'
  };
  for (const [name, value] of Object.entries(bad)) {
    await look({[name]: value});
    expect(layer.error.message).toMatch(new RegExp(`${name}.*${value}`));
    expect((await look({[name]: undefined})).isBlank()).toBe(false);
  }
});

test('a composite hands its props on as they stand', async () => {
  class NameLayer extends CompositeLayer {
    static defaultProps = {getText: row => row.name, getSize: 40, fontFamily: 'sans-serif'};

    renderLayers() {
      return [new TextLayer(this.props)];
    }
  }
  const row = {name: 'Bern', code: 'BRN', position: [0, 0]};
  const requests = serve({'/names.json': JSON.stringify([row])});
  const warn = vi.spyOn(console, 'warn');
  const viewer = createViewer({...SIZE, viewState: VIEW});
  const getPosition = vi.fn(row => row.position);
  const layer = new NameLayer({
    data: '/names.json',
    getPosition,
    getSize: undefined,
    pickable: true
  });
  viewer.map.add(layer);
  const shows = async text => {
    await viewer.whenIdle();
    expect(mismatch(readPicture(viewer), [text], 40), text).toBeLessThan(0.15);
  };
  await shows('Bern');
  const [sublayer] = layer.children;

  let field = 'code';
  layer.setProps({getText: row => row[field], updateTriggers: {getText: field}});
  await shows('BRN');
  field = 'name';
  layer.setProps({updateTriggers: {getText: field}});
  await shows('Bern');

  const hit = await viewer.viewport.pickObject({x: 160, y: 80});
  expect([hit.layer === layer, hit.sourceLayer === sublayer, hit.object]).toEqual([
    true,
    true,
    row
  ]);
  expect(getPosition).toHaveBeenCalledTimes(1);
  expect([requests, viewer.errors, warn.mock.calls]).toEqual([['/names.json'], [], []]);
});
