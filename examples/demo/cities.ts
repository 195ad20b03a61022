import {LayerGroup} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';

export interface City {
  name: string;
  country: string;
  population: number;
  position: [number, number];
  isCapital?: true;
}

/** Folders of size classes, smallest first so that the largest are drawn on top. */
const FOLDERS = {
  Towns: [
    {id: 'Under 10,000', from: 0, color: '#3f7fbf', pixels: 0.6},
    {id: '10,000 to 100,000', from: 1e4, color: '#4fc3c7', pixels: 0.8}
  ],
  Cities: [
    {id: '100,000 to 1 million', from: 1e5, color: '#ffd166', pixels: 1.2},
    {id: 'Over 1 million', from: 1e6, color: '#ff7657', pixels: 2.2}
  ]
};

const countries = new Intl.DisplayNames('en', {type: 'region'});

export function describeCity({name, country, population}: City): string {
  const people =
    population > 0 ? `${population.toLocaleString('en')} people` : 'Population unknown';
  return `${name}, ${countries.of(country)}\n${people}`;
}

export function cityFolders(cities: City[]): LayerGroup[] {
  const limits = Object.values(FOLDERS).flatMap(classes => classes.map(({from}) => from));
  return Object.entries(FOLDERS).map(([id, classes]) => {
    const layers = classes.map(({id, from, color, pixels}) => {
      const to = limits.find(limit => limit > from) ?? Infinity;
      return new ScatterplotLayer({
        id,
        data: cities.filter(({population}) => population >= from && population < to),
        // About the area that so many people live on.
        getRadius: city => 300 + 5 * Math.sqrt(city.population),
        radiusMinPixels: pixels,
        radiusMaxPixels: 9 * pixels,
        getFillColor: color,
        opacity: 0.9,
        pickable: true,
        autoHighlight: true,
        highlightColor: 'white',
        selectionColor: '#ffffffd0'
      });
    });
    return new LayerGroup({id}).add(...layers);
  });
}
