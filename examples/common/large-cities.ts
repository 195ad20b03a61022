export interface City {
  name: string;
  /** An ISO 3166 code. */
  country: string;
  population: number;
  position: [longitude: number, latitude: number];
  isCapital?: true;
}

/** Made once, outside of any component, as React's `use` needs it to be. */
export const loadingCities = fetch('/data/large-cities.json').then(
  response => response.json() as Promise<City[]>
);

const countries = new Intl.DisplayNames('en', {type: 'region'});

export const countryOf = (city: City): string => countries.of(city.country) ?? city.country;
