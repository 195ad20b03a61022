import {MapViewer} from 'three-strata';
import {PathLayer} from 'three-strata/layers';
import {tooltip} from '../common/tooltip.ts';

interface Stretch {
  name: string;
  path: number[][];
}

const COLORS: Record<string, string> = {
  Bakerloo: '#b36305',
  Central: '#e32017',
  Circle: '#ffd300',
  District: '#00a13f',
  DLR: '#00afad',
  'Hammersmith & City': '#f3a9bb',
  Jubilee: '#a0a5a9',
  Metropolitan: '#c2187a',
  Northern: '#f4f4f4',
  Piccadilly: '#3d62e0',
  Victoria: '#0098d4',
  'Waterloo & City': '#95cdba'
};

const viewer = new MapViewer({
  container: document.getElementById('map') as HTMLElement,
  viewState: {longitude: -0.14, latitude: 51.52, zoom: 10.4},
  pickingRadius: 6
});
const london = fetch('/data/london-lines.json').then(
  response => response.json() as Promise<{borders: number[][][]; lines: Stretch[]}>
);

const borders = new PathLayer({
  data: london.then(({borders}) => borders),
  getPath: border => border,
  getColor: '#4a6080',
  getDashArray: [4, 3],
  widthUnits: 'pixels',
  getWidth: 1.2
});
const showName = tooltip<Stretch>(stretch => stretch.name);
const lines = new PathLayer<Stretch>({
  data: london.then(({lines}) => lines),
  getColor: stretch => COLORS[stretch.name],
  getWidth: 60,
  widthMinPixels: 3,
  widthMaxPixels: 14,
  capRounded: true,
  jointRounded: true,
  pickable: true,
  onHover: info => {
    showName(info);
    const name = info.object?.name;
    lines.setProps({
      getColor: row => (!name || row.name === name ? COLORS[row.name] : '#ffffff22')
    });
  }
});
viewer.map.add(borders, lines);

Object.assign(window, {viewer});
