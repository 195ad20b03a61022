import {LayerGroup, MapViewer} from 'three-strata';
import * as layers from 'three-strata/layers';
import {finish} from '../page/timing.js';
import {PICK_RADIUS} from '../page/workload.js';
import {createLayer} from './shared-props.js';

export function start(container, viewState) {
  const viewer = new MapViewer({container, viewState, antialias: false});
  const gl = viewer.renderer.getContext();
  let group = new LayerGroup();

  const frame = view => {
    viewer.jumpTo(view);
    viewer.redraw();
    finish(gl);
  };

  // A pick lets go of the main thread while the GPU works, and takes it again to read the result.
  let resumedAt = null;
  const getBufferSubData = gl.getBufferSubData.bind(gl);
  gl.getBufferSubData = (...parameters) => {
    resumedAt = performance.now();
    getBufferSubData(...parameters);
  };

  return {
    viewer,
    frame,
    settle: frame,
    async show(kind, tables) {
      const old = group;
      group = new LayerGroup();
      for (const data of tables) group.add(createLayer(layers, kind, {data}));
      viewer.map.add(group);
      old.visible = false;
      viewer.redraw();
      await viewer.whenIdle();
      finish(gl);
      old.dispose();
    },
    async pick(x, y, {method, viewport = viewer.viewport} = {}) {
      const start = performance.now();
      resumedAt = null;
      const answer = viewport.pickObject({x, y, radius: PICK_RADIUS, method});
      const pausedAt = performance.now();
      const isFound = Boolean(await answer);
      return {isFound, blocked: pausedAt - start + performance.now() - (resumedAt ?? pausedAt)};
    },
    box: async rect => (await viewer.viewport.pickObjects(rect)).length,
    recolor(getFillColor, turn) {
      group.children[0].setProps({getFillColor, updateTriggers: {getFillColor: turn}});
      viewer.redraw();
    },
    finish: () => finish(gl),
    hideAll: () => (group.visible = false),
    showAll: () => (group.visible = true)
  };
}
