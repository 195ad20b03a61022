import {MapViewer} from 'three-strata';
import {IconLayer, TileSourceLayer} from 'three-strata/layers';
import {tooltip} from '../common/tooltip.ts';

interface Capital {
  name: string;
  country: string;
  population: number;
  position: [number, number];
  /** The URL of an SVG. */
  flag: string;
}

const countries = new Intl.DisplayNames('en', {type: 'region'});

const viewer = new MapViewer({
  container: document.querySelector<HTMLElement>('#map')!,
  viewState: {longitude: 14, latitude: 36, zoom: 2.9, pitch: 30}
});

const flags = new IconLayer<Capital>({
  data: '/data/capitals.json',
  getIcon: capital => capital.flag,
  getSize: capital => 14 + Math.cbrt(capital.population) / 9,
  pickable: true,
  autoHighlight: true,
  highlightColor: [255, 255, 255, 90],
  onHover: tooltip(capital => `${capital.name}\n${countries.of(capital.country)}`),
  onClick: info => {
    if (!info.picked) return;
    const [longitude, latitude] = info.object.position;
    viewer.jumpTo({longitude, latitude, zoom: 5});
  }
});
viewer.map.add(new TileSourceLayer({data: '/wms', layers: ['base'], styles: ['dark']}), flags);

const flat = document.querySelector<HTMLInputElement>('#flat')!;
flat.addEventListener('change', () => flags.setProps({billboard: !flat.checked}));

Object.assign(window, {viewer});
