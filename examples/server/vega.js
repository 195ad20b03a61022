// Reads the files of the vega-datasets package.
import {readFileSync} from 'node:fs';
import Papa from 'papaparse';

const folder = new URL('../../node_modules/vega-datasets/data/', import.meta.url);

export function readVega(name) {
  const text = readFileSync(new URL(name, folder), 'utf8');
  if (name.endsWith('.json')) return JSON.parse(text);
  return Papa.parse(text, {header: true, skipEmptyLines: true}).data;
}

/** Airports of the United States by their code. Federal Aviation Administration. */
export function readAirports() {
  return new Map(
    readVega('airports.csv').map(({iata, city, longitude, latitude}) => [
      iata,
      {code: iata, city, position: [Number(longitude), Number(latitude)]}
    ])
  );
}
