// Each kind of layer is drawn, picked and freed, under each kind of depth buffer.
import {Mesh, MeshBasicMaterial, PlaneGeometry, REVISION} from 'three';
import {expect, inject, test, vi} from 'vitest';
import {
  createHost,
  everyKind,
  expectPicks,
  INK,
  LYING,
  near,
  SHADED,
  tileAt,
  tiles
} from '../../support/host.js';

/** Pixels where only tiles are. */
// prettier-ignore
const BARE = [[3, 3], [196, 50], [100, 196]];

const DEPTHS = [{}, {logarithmicDepthBuffer: true}];
const hasClipControl = () =>
  document.createElement('canvas').getContext('webgl2').getExtension('EXT_clip_control');
if (REVISION >= 183 && hasClipControl()) DEPTHS.push({reversedDepthBuffer: true});

// In `npm test`, embedding-depth.test.js has the other kinds of depth.
test.each(inject('browser') ? DEPTHS : [{}])(
  'every kind is drawn, picked, hidden by a roof and freed with %j',
  async depth => {
    const consoleError = vi.spyOn(console, 'error');
    const {renderer, scene, map, viewport, draw, settle, errors} = createHost(depth);
    expect(renderer.capabilities).toMatchObject(depth);
    const layers = everyKind();
    map.add(tiles(), ...layers);

    const picture = await settle();
    for (const {name, userData} of layers) {
      const color = picture.at(...userData.pixel).slice(0, 3);
      // A shaded face keeps the ink's hue.
      const light = SHADED.includes(name) ? Math.max(0.4, color[0] / INK[0]) : 1;
      const wanted = INK.map(channel => channel * light);
      expect.soft(color, name).toEqual(near(wanted, light === 1 ? 2 : 8));
    }
    for (const pixel of BARE) expect(picture.at(...pixel)).toEqual(near(tileAt(pixel, 16)));
    await expectPicks(viewport, layers);

    const sheet = new Mesh(
      new PlaneGeometry(4000, 4000).rotateX(-Math.PI / 2),
      new MeshBasicMaterial({color: 'blue'})
    );
    scene.add(sheet);
    // A floor cuts what faces the camera, but all that lies on it stays.
    const lying = layers.filter(({name}) => LYING.test(name)).map(({userData}) => userData.pixel);
    const colorsOf = drawn => [...lying, ...BARE].map(pixel => drawn.at(...pixel));
    expect(colorsOf(draw())).toEqual(colorsOf(picture));
    sheet.position.y = 60;
    const roofed = draw();
    const colors = layers.map(({userData}) => roofed.at(...userData.pixel));
    expect(colors).toEqual(layers.map(() => [0, 0, 255, 255]));

    for (const part of [sheet.geometry, viewport, map]) part.dispose();
    expect(renderer.info.memory).toMatchObject({geometries: 0, textures: 0});
    expect([errors, consoleError.mock.calls, renderer.getContext().getError()]).toEqual([
      [],
      [],
      0
    ]);
  }
);
