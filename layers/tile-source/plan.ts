// Decides which images a view needs.
import type {ImageRequest} from '../../sources/images/imagery.ts';
import {nearestMatrix, type TileMatrix} from '../../sources/images/tile-grid.ts';
import type {Bounds, Viewport} from '../../src/index.ts';
import {contains, cornersOf, distanceTo, middleOf, overlap, widen, type Point} from './box.ts';
import {Ground, groundAt} from './ground.ts';
import type {Warp} from './warp.ts';
import {worldPartsIn, type WorldPart} from './world-parts.ts';

/** An image that a view needs. */
export interface Part {
  request: ImageRequest;
  /** Where it is drawn: its bounds, but for a gutter and for what is beyond the domain. */
  core: Bounds;
  /** From the centre of the view. */
  distance: number;
}

export interface Layout {
  warp: Warp;
  /** From coarse to fine, or null for images that are cut to the view. */
  grid: readonly TileMatrix[] | null;
  /** Whether the service draws a tile at any size, so that it can follow the pixel ratio. */
  isElastic: boolean;
  hasDenseTiles?: boolean;
  gutter: number;
  maxSize: readonly [width: number, height: number];
}

/** A strip of the view, in the images' space. */
interface Band {
  ground: Ground;
  bounds: Bounds;
  /** Where it may have images. */
  domain: Bounds;
  /** The length that a CSS pixel of its images should have. */
  resolution: number;
}

export interface Plan {
  /** The central ones first. */
  parts: Part[];
  /** Why there are none, where the view is beyond all images, or takes too many of the coarsest tiles. */
  obstacle?: 'area' | 'tiles';
}

type UnrankedPart = Omit<Part, 'distance'>;

const MAX_BANDS = 6;
const MAX_IMAGES = 32;
const MAX_TILES = 256;
/** Rounding must not add a row of pixels, or of tiles. */
const HAIR = 1e-3;

/** The images for a view. */
export function planImages(viewport: Viewport, layout: Layout): Plan {
  const {warp, grid} = layout;
  const ground = Ground.of(viewport);
  if (ground.isEmpty) return {parts: []};
  const {x, y, width, height, pixelRatio} = viewport;
  const {nearest} = ground;
  const world = worldPartsIn(ground.bounds, nearest[0], viewport.map, warp);
  const strips = grid ? ground.bands(1.5, 24) : ground.bands(2, MAX_BANDS);
  const bands = strips.flatMap(strip => bandsOf(strip, ground.finest, world, warp));
  if (bands.length === 0) return {parts: [], obstacle: 'area'};
  const parts = grid
    ? coverWithTiles(bands, grid, layout, pixelRatio)
    : coverWithImages(bands, layout, viewport);
  if (grid && parts.length === 0 && bands.some(band => !tilesIn(band, grid[0], warp))) {
    return {parts: [], obstacle: 'tiles'};
  }

  const focus = groundAt(viewport, [x + width / 2, y + height / 2]) ?? nearest;
  const center: Point = warp.fromPlane([focus[0], focus[1]]) ?? [0, 0];
  const ranked = parts.map(part => ({...part, distance: distanceTo(part.core, center)}));
  return {parts: ranked.sort((a, b) => a.distance - b.distance)};
}

/** A strip of the view on each part of the world, but for what another copy has too. */
function bandsOf(whole: Ground, finest: number, world: WorldPart[], warp: Warp): Band[] {
  const bands = world.flatMap(({box, shift}) => {
    const strip = whole.shifted(shift);
    const ground = strip.within(box).within(warp.reach);
    const domain = warp.isIdentity ? overlap(box, warp.domain) : warp.domain;
    if (ground.isEmpty || !domain) return [];
    // In the map's own projection, pixels are counted from the view's corner, not the world's.
    const bounds = warp.isIdentity ? strip.bounds : warp.boxFromPlane(ground.bounds);
    const samples = [middleOf(ground.bounds), ...cornersOf(ground.bounds)];
    const scales = samples.map(at => warp.scaleAt(at, ground.finest));
    // The finest counts, but the corners of a world map would ask for a hundred times the pixels.
    const scale = Math.max(Math.min(...scales), Number.isFinite(scales[0]) ? scales[0] / 4 : 0);
    // Far ground is foreshortened as well as small, so it needs still fewer pixels.
    const resolution = scale * ground.finest * Math.sqrt(ground.finest / finest);
    const isUsable = Number.isFinite(resolution) && overlap(bounds, domain);
    return isUsable ? [{ground, bounds, domain, resolution}] : [];
  });
  const covers = (one: Band, other: Band): boolean =>
    one.resolution <= other.resolution * (1 + HAIR) &&
    contains(widen(one.ground.bounds, HAIR * finest), other.ground.bounds);
  return bands.filter(
    (band, at) =>
      !bands.some(
        (other, index) =>
          index !== at && covers(other, band) && (index < at || !covers(band, other))
      )
  );
}

function coverWithImages(bands: Band[], layout: Layout, viewport: Viewport): UnrankedPart[] {
  const {width, height, pixelRatio} = viewport;
  const screen = width * height * pixelRatio ** 2;
  for (let coarsening = 1; ; coarsening *= 1.5) {
    const parts = bands.flatMap((band, at) => {
      const {bounds, domain, resolution} = band;
      const [west, south, east, north] = overlap(bounds, domain) ?? bounds;
      const budget = at === 0 ? Math.max(4 * screen, 2048 ** 2) : (at < 3 ? 3 : 1) * screen;
      const least = Math.sqrt(((east - west) * (north - south)) / budget);
      const pixel = coarsening * Math.max(resolution / pixelRatio, least);
      return cutImage(band, pixel, layout, pixelRatio);
    });
    if (parts.length <= MAX_IMAGES) return parts;
  }
}

/** Covers a box with whole, square pixels, in as few images as the service's limits allow. */
function cutImage(
  {bounds: box, domain}: Band,
  pixel: number,
  layout: Layout,
  pixelRatio: number
): UnrankedPart[] {
  const [columns, rows] = [0, 1].map(axis => {
    const [origin, min, max] = [box[axis], domain[axis], domain[axis + 2]];
    const count = (value: number): number => (value - origin) / pixel;
    // Servers refuse, or wrap, what is beyond the world. Its last pixel is stretched to the edge.
    const first = Math.max(0, Math.ceil(count(min) - HAIR));
    const end = Math.min(Math.ceil(count(box[axis + 2]) - HAIR), Math.floor(count(max) + HAIR));
    const size = Math.max(1, end - first);
    const parts = Math.min(Math.ceil(size / layout.maxSize[axis]), MAX_IMAGES + 1);
    const edge = (part: number): number => first + Math.round((size * part) / parts);
    return Array.from({length: parts}, (_, part) => {
      const [from, to] = [origin + edge(part) * pixel, origin + edge(part + 1) * pixel];
      const core = [from - min < pixel ? min : from, max - to < pixel ? max : to];
      return {from, to, core, size: edge(part + 1) - edge(part)};
    });
  });
  return rows.flatMap(y =>
    columns.map(x => ({
      request: {bounds: [x.from, y.from, x.to, y.to], width: x.size, height: y.size, pixelRatio},
      core: [x.core[0], y.core[0], x.core[1], y.core[1]]
    }))
  );
}

function coverWithTiles(
  bands: Band[],
  grid: readonly TileMatrix[],
  layout: Layout,
  pixelRatio: number
): UnrankedPart[] {
  for (let coarsening = 1; ; coarsening *= 2) {
    const parts = new Map<string, UnrankedPart>();
    let canCoarsen = false;
    let isComplete = true;
    for (const band of bands) {
      const matrix = nearestMatrix(grid, band.resolution * coarsening);
      const tiles = tilesIn(band, matrix, layout.warp);
      canCoarsen ||= matrix !== grid[0];
      isComplete &&= tiles !== null || matrix === grid[0];
      for (const [column, row] of tiles ?? []) {
        const part = tileAt({matrix, column, row}, layout, pixelRatio);
        if (part) parts.set([matrix.id, column, row].join(), part);
      }
    }
    if ((isComplete && parts.size <= MAX_TILES) || !canCoarsen) {
      return [...parts.values()].slice(0, MAX_TILES);
    }
  }
}

/** The columns and rows that touch a band, or null if they are far too many. */
function tilesIn({ground, bounds, domain}: Band, matrix: TileMatrix, warp: Warp): Point[] | null {
  const [west, south, east, north] = overlap(bounds, domain) ?? bounds;
  const {origin, limits, resolution, tileWidth, tileHeight} = matrix;
  const column = (x: number, hair: number): number =>
    Math.floor(((x - origin[0]) / resolution + hair) / tileWidth);
  const row = (y: number, hair: number): number =>
    Math.floor(((origin[1] - y) / resolution + hair) / tileHeight);
  const left = Math.max(limits[0], column(west, HAIR));
  const top = Math.max(limits[1], row(north, HAIR));
  const right = Math.min(limits[2], column(east, -HAIR));
  const bottom = Math.min(limits[3], row(south, -HAIR));
  if (right < left || bottom < top) return [];
  if ((right - left + 1) * (bottom - top + 1) > 4 * MAX_TILES) return null;

  const tiles: Point[] = [];
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const box = overlap(tileBounds(matrix, x, y), warp.domain);
      if (box && !ground.within(warp.boxToPlane(box)).isEmpty) tiles.push([x, y]);
    }
  }
  return tiles.length > MAX_TILES ? null : tiles;
}

function tileBounds(matrix: TileMatrix, column: number, row: number): Bounds {
  const [x, y] = matrix.origin;
  const width = matrix.tileWidth * matrix.resolution;
  const height = matrix.tileHeight * matrix.resolution;
  return [x + column * width, y - (row + 1) * height, x + (column + 1) * width, y - row * height];
}

export function tileAt(
  tile: NonNullable<ImageRequest['tile']>,
  {warp, isElastic, hasDenseTiles, gutter, maxSize}: Layout,
  screenRatio: number
): UnrankedPart | null {
  const {matrix, column, row} = tile;
  const bounds = tileBounds(matrix, column, row);
  const core = overlap(bounds, warp.domain);
  const margin = isElastic ? gutter : 0;
  const [width, height] = [matrix.tileWidth + 2 * margin, matrix.tileHeight + 2 * margin];
  const fixedRatio = hasDenseTiles && screenRatio > 1 ? 2 : 1;
  const pixelRatio = isElastic
    ? Math.min(screenRatio, maxSize[0] / width, maxSize[1] / height)
    : fixedRatio;
  const request = {
    bounds: widen(bounds, margin * matrix.resolution),
    width: Math.round(width * pixelRatio),
    height: Math.round(height * pixelRatio),
    pixelRatio,
    tile
  };
  return core && {request, core};
}
