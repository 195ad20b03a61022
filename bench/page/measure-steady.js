import {TripsLayer} from 'three-strata/layers';
import {startEngine} from '../engines/index.js';
import {sleep} from './timing.js';
import {clusteredPoints, nudged, VIEW} from './workload.js';

const FRAMES = 30;

/** The mean that a frame allocates, in kB. */
async function allocationOf(frame) {
  // Code that is not optimised yet allocates its numbers.
  for (let turn = 0; turn < 2 * FRAMES; turn++) frame(turn);
  await sleep(1500);
  await globalThis.startAllocations();
  for (let turn = 0; turn < FRAMES; turn++) frame(turn);
  return (await globalThis.stopAllocations()) / FRAMES / 1000;
}

async function pan(engine, count) {
  const {rows, centers} = clusteredPoints(count);
  const view = {longitude: centers[0][0], latitude: centers[0][1], zoom: 15};
  await engine.settle(view);
  await engine.show('points', [rows]);
  await sleep(count / 500);
  return allocationOf(turn => engine.frame(nudged(view, 10 * turn)));
}

async function play(engine, segments) {
  const timestamps = Array.from({length: 101}, (_, at) => at);
  const data = clusteredPoints(segments / 100).rows.map(({position: [x, y]}) => ({
    path: timestamps.map(at => [x + at / 2000, y + Math.sin(at / 9) / 200]),
    timestamps
  }));
  const layer = new TripsLayer({data, trailLength: 5, widthMinPixels: 1});
  await engine.show('points', []);
  engine.viewer.map.add(layer);
  const allocation = await allocationOf(turn => {
    layer.setProps({currentTime: turn});
    engine.frame(VIEW);
  });
  layer.dispose();
  return allocation;
}

export async function measureSteady() {
  const engine = await startEngine('three-strata', VIEW);
  const trips = await play(engine, 10_000);
  const tripsGrowth = (await play(engine, 100_000)) / trips;
  const few = await pan(engine, 100_000);
  const panGrowth = (await pan(engine, 1_000_000)) / few;

  await engine.viewer.whenIdle();
  let idle = 0;
  const request = requestAnimationFrame;
  globalThis.requestAnimationFrame = callback => (idle++, request(callback));
  await sleep(1000);
  return {pan: few, panGrowth, trips, tripsGrowth, idle};
}
