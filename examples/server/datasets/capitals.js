// Capitals from GeoNames (CC BY 4.0), each with its country's flag from circle-flags (MIT).
import {existsSync, readFileSync} from 'node:fs';
import {createRequire} from 'node:module';
import {join} from 'node:path';
import cities from './cities.js';

const folder = join(
  createRequire(import.meta.url).resolve('circle-flags/package.json'),
  '../flags'
);

/** Smallest first, so that the largest are drawn on top. */
export default () =>
  cities()
    .filter(city => city.isCapital)
    .reverse()
    .flatMap(city => {
      const file = join(folder, `${city.country.toLowerCase()}.svg`);
      if (!existsSync(file)) return [];
      return {...city, flag: `data:image/svg+xml;base64,${readFileSync(file, 'base64')}`};
    });
