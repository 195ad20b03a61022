// The 10,000 largest cities. GeoNames, CC BY 4.0.
import allCities from './cities.js';

export default () => allCities().slice(0, 10_000);
