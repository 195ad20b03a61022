// A sample of flights in the United States in 2001. Bureau of Transportation Statistics.
import {readAirports, readVega} from '../vega.js';

const MILES_PER_MINUTE = 8;
const MINUTES_ON_GROUND = 20;

/** January's flights, laid over one day. Times are minutes on the clock of 90° west. */
export default () => {
  const airports = readAirports();
  return readVega('flights-20k.json')
    .filter(({date}) => date.startsWith('2001/01'))
    .map(({date, delay, distance, origin, destination}) => {
      const [from, to] = [airports.get(origin), airports.get(destination)];
      const [hour, minute] = date.slice(-5).split(':').map(Number);
      // The file has local times, and no zones or arrivals: both are estimated.
      const start = 60 * (hour - Math.round((from.position[0] + 90) / 15)) + minute;
      return {
        name: `${from.city} to ${to.city}`,
        delay,
        path: [from.position, to.position],
        timestamps: [start, start + MINUTES_ON_GROUND + Math.round(distance / MILES_PER_MINUTE)]
      };
    });
};
