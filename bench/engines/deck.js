import {Deck} from '@deck.gl/core';
import * as catalogue from '@deck.gl/layers';
import {finish, sleep} from '../page/timing.js';
import {PICK_RADIUS, SIZE} from '../page/workload.js';
import {createLayer} from './shared-props.js';

export async function start(parent, viewState) {
  const deck = await new Promise(resolve => {
    const started = new Deck({
      parent,
      ...SIZE,
      viewState,
      useDevicePixels: false,
      deviceProps: {webgl: {antialias: false}},
      onLoad: () => resolve(started)
    });
  });
  const {gl} = deck.device;
  let layers = [];

  // deck.gl updates its layers at its next animation frame. This is that step, without the wait.
  const update = props => {
    deck.setProps(props);
    deck.layerManager.updateLayers();
  };
  const draw = () => {
    deck.needsRedraw({clearRedrawFlags: true});
    deck.redraw('benchmark');
  };
  const frame = view => {
    update({viewState: view});
    draw();
    finish(gl);
  };
  const restyle = props => update({layers: (layers = layers.map(layer => layer.clone(props)))});

  return {
    frame,
    settle(view) {
      update({viewState: view});
      deck.needsRedraw({clearRedrawFlags: true});
    },
    async show(kind, tables) {
      layers = tables.map((data, index) => createLayer(catalogue, kind, {id: `${index}`, data}));
      update({layers});
      while (!layers.every(layer => layer.isLoaded)) await sleep(1);
      draw();
      finish(gl);
    },
    pick: (x, y) => ({isFound: Boolean(deck.pickObject({x, y, radius: PICK_RADIUS}))}),
    box: rect => deck.pickObjects(rect).length,
    recolor(getFillColor, turn) {
      restyle({getFillColor, updateTriggers: {getFillColor: turn}});
      draw();
    },
    finish: () => finish(gl),
    hideAll: () => restyle({visible: false}),
    showAll: () => restyle({visible: true})
  };
}
