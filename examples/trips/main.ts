import {MapViewer} from 'three-strata';
import {TileSourceLayer, TripsLayer} from 'three-strata/layers';
import {tooltip} from '../common/tooltip.ts';

interface Flight {
  name: string;
  /** In minutes, as the timestamps are. */
  delay: number;
  path: number[][];
  timestamps: number[];
}

const MINUTES_PER_SECOND = 20;

const byId = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement;
const slider = byId('time');

const viewer = new MapViewer({
  container: byId('map'),
  viewState: {longitude: -98, latitude: 39, zoom: 3.6},
  pickingRadius: 5
});
const flights = new TripsLayer<Flight>({
  data: '/data/flight-day.json',
  getColor: flight => (flight.delay > 15 ? '#ff8c42' : '#5fd4ff'),
  getWidth: 2,
  widthUnits: 'pixels',
  capRounded: true,
  trailLength: 35,
  pickable: true,
  onHover: tooltip<Flight>(
    ({name, delay}) => `${name}\n${delay > 0 ? `${delay} min late` : 'on time'}`
  )
});
viewer.map.add(new TileSourceLayer({data: '/wms', layers: ['base'], styles: ['dark']}), flights);

function showTime(): void {
  const currentTime = slider.valueAsNumber;
  flights.setProps({currentTime});
  byId('clock').textContent = new Date(currentTime * 60e3).toISOString().slice(11, 16);
}

let frame = 0;

function play(last: number): void {
  frame = requestAnimationFrame(now => {
    const next = slider.valueAsNumber + ((now - last) / 1000) * MINUTES_PER_SECOND;
    slider.value = next > Number(slider.max) ? slider.min : String(next);
    showTime();
    play(now);
  });
}

byId('play').addEventListener('click', () => {
  cancelAnimationFrame(frame);
  if (frame) frame = 0;
  else play(performance.now());
  byId('play').textContent = frame ? 'Pause' : 'Play';
});
slider.addEventListener('input', showTime);
showTime();

Object.assign(window, {viewer});
