// Flights on each route in the United States in 2008. Bureau of Transportation Statistics.
import {readAirports, readVega} from '../vega.js';

export default () => {
  const airports = readAirports();
  return readVega('flights-airport.csv')
    .map(({origin, destination, count}) => ({
      from: airports.get(origin),
      to: airports.get(destination),
      flights: Number(count)
    }))
    .filter(({from, to, flights}) => from && to && flights >= 100);
};
