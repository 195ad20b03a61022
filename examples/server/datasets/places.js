// The 20,000 largest cities, and each country's name in its main language. GeoNames, CC BY 4.0.
import allCities from './cities.js';

const median = values => values.sort((a, b) => a - b)[values.length >> 1];

function countryOf(code, towns) {
  const locale = new Intl.Locale('und', {region: code}).maximize();
  return {
    name: new Intl.DisplayNames([locale, 'en'], {type: 'region'}).of(code),
    flag: String.fromCodePoint(...[...code].map(letter => 0x1f1a5 + letter.charCodeAt(0))),
    population: towns.reduce((sum, town) => sum + town.population, 0),
    position: [0, 1].map(axis => median(towns.map(town => town.position[axis])))
  };
}

export default () => {
  const cities = allCities();
  const countries = [...new Set(cities.map(city => city.country))].map(code =>
    countryOf(
      code,
      cities.filter(city => city.country === code)
    )
  );
  return [...countries, ...cities.slice(0, 20_000)];
};
