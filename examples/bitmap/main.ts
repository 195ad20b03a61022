import {MapViewer} from 'three-strata';
import {BitmapLayer, TileSourceLayer, type BitmapHitDetails} from 'three-strata/layers';
import {tooltip} from '../common/tooltip.ts';

const [WIDTH, HEIGHT] = [720, 360];

const response = await fetch('/data/cities.json');
const cities = (await response.json()) as {population: number; position: [number, number]}[];
const people = new Uint32Array(WIDTH * HEIGHT);
for (const {population, position} of cities) {
  const column = Math.floor(((position[0] + 180) / 360) * WIDTH);
  const row = Math.floor(((90 - position[1]) / 180) * HEIGHT);
  people[row * WIDTH + column] += population;
}

const image = new ImageData(WIDTH, HEIGHT);
people.forEach((count, at) => {
  // From a thousand people to ten million: purple, red, yellow.
  const heat = Math.max(0, Math.log10(count) - 3) / 4;
  const color = [90 + 320 * heat, 30 + 260 * heat ** 2, 150 - 110 * heat, 110 + 280 * heat];
  if (count > 0) image.data.set(color, 4 * at);
});

const viewer = new MapViewer({
  container: document.querySelector<HTMLElement>('#map')!,
  viewState: {longitude: 52, latitude: 32, zoom: 2.1}
});

const show = tooltip((count: number) => `${count.toLocaleString()} people`);
viewer.map.add(
  new TileSourceLayer({data: '/wms', layers: ['base'], styles: ['dark']}),
  new BitmapLayer({
    image,
    bounds: [-180, -90, 180, 90],
    imageCoordinateSystem: 'lnglat',
    textureParameters: {magFilter: 'nearest'},
    pickable: true,
    onHover: info => {
      if (!info.picked) return show(info);
      const [column, row] = (info as Partial<BitmapHitDetails>).bitmap?.pixel ?? [0, 0];
      show({...info, object: people[row * WIDTH + column]});
    }
  })
);

Object.assign(window, {viewer});
