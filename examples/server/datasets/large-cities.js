// Cities of 100,000 people or more, largest first. GeoNames, CC BY 4.0.
import cities from './cities.js';

export default () => cities().filter(city => city.population >= 100_000);
