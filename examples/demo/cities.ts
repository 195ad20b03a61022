import {LayerGroup} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';
import type {Theme} from '../common/theme.ts';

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
    {id: 'Under 10,000', from: 0, dark: '#3f7fbf', light: '#6f9fd8', pixels: 0.6},
    {id: '10,000 to 100,000', from: 1e4, dark: '#4fc3c7', light: '#17808f', pixels: 0.8}
  ],
  Cities: [
    {id: '100,000 to 1 million', from: 1e5, dark: '#ffd166', light: '#f0a020', pixels: 1.2},
    {id: 'Over 1 million', from: 1e6, dark: '#ff7657', light: '#d3362b', pixels: 2.2}
  ]
};

const CLASSES = Object.values(FOLDERS).flat();

const countries = new Intl.DisplayNames('en', {type: 'region'});

export function describeCity({name, country, population}: City): string {
  const people =
    population > 0 ? `${population.toLocaleString('en')} people` : 'Population unknown';
  return `${name}, ${countries.of(country)}\n${people}`;
}

export function cityFolders(cities: City[]): LayerGroup[] {
  const limits = CLASSES.map(({from}) => from);
  return Object.entries(FOLDERS).map(([id, classes]) => {
    const layers = classes.map(({id, from, pixels}) => {
      const to = limits.find(limit => limit > from) ?? Infinity;
      return new ScatterplotLayer({
        id,
        data: cities.filter(({population}) => population >= from && population < to),
        // About the area that so many people live on.
        getRadius: city => 300 + 5 * Math.sqrt(city.population),
        radiusMinPixels: pixels,
        radiusMaxPixels: 9 * pixels,
        opacity: 0.9,
        pickable: true,
        autoHighlight: true
      });
    });
    return new LayerGroup({id}).add(...layers);
  });
}

export function colorCities(folders: LayerGroup[], theme: Theme): void {
  const layers = folders.flatMap(folder => folder.children as ScatterplotLayer<City>[]);
  const ink = theme === 'dark' ? '#ffffff' : '#2a1454';
  layers.forEach((layer, at) =>
    layer.setProps({
      getFillColor: CLASSES[at][theme],
      highlightColor: ink,
      selectionColor: `${ink}d0`
    })
  );
}
