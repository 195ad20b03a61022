import {createCanvas} from '@napi-rs/canvas';
import proj4 from 'proj4';
import {nightAt} from './daylight.js';
import {worldAt} from './world.js';

const RADIUS = 6378137;
const RADIANS = Math.PI / 180;

const MERCATOR = ([lng, lat]) => [
  RADIUS * lng * RADIANS,
  RADIUS * Math.asinh(Math.tan(Math.max(-89, Math.min(89, lat)) * RADIANS))
];

/** Mercator on the ellipsoid, which a map has to warp. */
const WORLD_MERCATOR = proj4('+proj=merc +datum=WGS84');

/** From longitude and latitude to easting and northing. */
export const PROJECTIONS = {
  'EPSG:3857': MERCATOR,
  'EPSG:4326': at => at,
  'CRS:84': at => at,
  'EPSG:3395': ([lng, lat]) => [
    MERCATOR([lng, 0])[0],
    WORLD_MERCATOR.forward([0, Math.max(-89, Math.min(89, lat))])[1]
  ]
};

export const STYLES = {
  light: {ocean: '#cfe1ee', land: '#f7f5f0', borders: '#b9b4c2', night: '#0a1a4a66'},
  dark: {ocean: '#0b1522', land: '#1b2839', borders: '#3b4d66', night: '#00000080'}
};

export const LAYERS = {ocean: 'Ocean', land: 'Land', borders: 'Country borders'};

/** From easting and northing to longitude and latitude. */
export function unproject(crs, [x, y]) {
  if (crs === 'EPSG:3395') return WORLD_MERCATOR.inverse([x, y]);
  if (PROJECTIONS[crs] !== MERCATOR) return [x, y];
  return [x / RADIUS / RADIANS, Math.atan(Math.sinh(y / RADIUS)) / RADIANS];
}

/** A swatch of a layer's colour, over that of the land. */
export function paintLegend({name, style}) {
  const canvas = createCanvas(48, 16);
  const context = canvas.getContext('2d');
  context.fillStyle = STYLES[style].land;
  context.fillRect(0, 0, 48, 16);
  context.fillStyle = STYLES[style][name];
  context.fillRect(...(name === 'borders' ? [0, 7, 48, 2] : [0, 0, 48, 16]));
  return canvas;
}

/** Paints `layers`, each `{name, style}`, for a box of `[west, south, east, north]` in `crs`. */
export function paintWorld({layers, crs, box, width, height, transparent, time}) {
  const project = PROJECTIONS[crs];
  const toPixel = position => {
    const [x, y] = project(position);
    return [
      ((x - box[0]) / (box[2] - box[0])) * width,
      ((box[3] - y) / (box[3] - box[1])) * height
    ];
  };
  const [left, top] = toPixel([-180, 90]);
  const [right, bottom] = toPixel([180, -90]);
  const world = worldAt(right - left < 900 ? '110m' : right - left < 12000 ? '50m' : '10m');

  const canvas = createCanvas(width, height);
  const context = canvas.getContext('2d');
  context.fillStyle = 'white';
  if (!transparent) context.fillRect(0, 0, width, height);
  context.rect(left, top, right - left, bottom - top);
  context.clip();

  const trace = outlines => {
    context.beginPath();
    for (const {points, bounds} of outlines) {
      const [x0, y1] = toPixel(bounds.slice(0, 2));
      const [x1, y0] = toPixel(bounds.slice(2));
      if (x1 < 0 || x0 > width || y1 < 0 || y0 > height) continue;
      points.forEach((point, at) => context[at ? 'lineTo' : 'moveTo'](...toPixel(point)));
    }
  };
  for (const {name, style} of layers) {
    context.fillStyle = context.strokeStyle = STYLES[style][name];
    if (name === 'ocean') context.fillRect(0, 0, width, height);
    else trace(name === 'night' ? nightAt(time) : world[name]);
    if (name === 'land' || name === 'night') context.fill();
    if (name === 'borders') context.stroke();
  }
  return canvas;
}
