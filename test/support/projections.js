import proj4 from 'proj4';

const grid = proj4('+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80');

/** Each kind of projection but Mercator: its name, its option, and the metres in a pixel at zoom 0. */
export const OTHER_PROJECTIONS = [
  ['cartesian', 'cartesian', 1],
  ['equirectangular', 'equirectangular', 40075016.686 / 512],
  ['custom', {code: 'EPSG:3035', forward: grid.forward, inverse: grid.inverse}, 40075016.686 / 512]
];
