// A page's own map: rows from a file, a colour that follows a trigger, and a box query.
import {MapViewer, type ViewState, type Widget} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';

interface Town {
  name: string;
  lon: number;
  lat: number;
  people: number;
}

const TOWNS =
  'name,lon,lat,people\nBern,7.45,46.95,134000\nZug,8.52,47.17,31000\nChur,9.53,46.85,38000';

export function showTowns(container: HTMLElement, viewState: ViewState, widgets: Widget[]) {
  const viewer = new MapViewer({container, viewState, widgets, maxZoom: 9});
  let least = 100_000;
  const towns = new ScatterplotLayer<Town>({
    data: new File([TOWNS], 'towns.csv'),
    getPosition: town => [town.lon, town.lat],
    getFillColor: town => (town.people >= least ? 'orange' : [0, 0, 255, 128]),
    updateTriggers: {getFillColor: least},
    radiusMinPixels: 6,
    pickable: true
  });
  viewer.map.add(towns);

  return {
    viewer,
    markFrom(people: number) {
      least = people;
      towns.setProps({updateTriggers: {getFillColor: least}});
    },
    async namesIn(x: number, y: number, width: number, height: number) {
      const hits = await viewer.viewport.pickObjects<Town>({x, y, width, height});
      return hits.map(hit => hit.object.name).sort();
    }
  };
}
