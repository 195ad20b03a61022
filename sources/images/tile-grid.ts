import type {Bounds} from '../../src/geo/coordinates.ts';
import {EQUATOR, type MapPlane} from '../../src/geo/projection.ts';
import type {ImageSpace} from './crs.ts';
import type {ImageOptions} from './options.ts';

/** One level of a grid of tiles. */
export interface TileMatrix {
  id: string;
  /** The top left corner. */
  origin: readonly [x: number, y: number];
  /** The length of a pixel. */
  resolution: number;
  tileWidth: number;
  tileHeight: number;
  /** The first column and row that have tiles, and the last. */
  limits: Bounds;
}

const DEEPEST = 30;

/** A grid whose levels each halve the one before, from coarse to fine. Its ids are zoom levels. */
export function quadGrid(options: ImageOptions, space: ImageSpace, plane: MapPlane): TileMatrix[] {
  const {tileSize = 256, minZoom = 0, maxZoom = 24} = options;
  if (minZoom > maxZoom) throw new RangeError(`minZoom ${minZoom} is above maxZoom ${maxZoom}`);
  const [west, south, east, north] =
    options.tileExtent ??
    space.world ??
    (plane.geographic ? [-EQUATOR, -EQUATOR, EQUATOR, EQUATOR] : [0, 0, 512, 512]);
  const [width, height] = [east - west, north - south];
  // The world in degrees starts as two tiles. Any other extent fits into one.
  const span = !options.tileExtent && width === 2 * height ? height : Math.max(width, height);
  const grid: TileMatrix[] = [];
  for (
    let zoom = Math.floor(Math.min(minZoom, DEEPEST));
    zoom <= Math.min(maxZoom, DEEPEST);
    zoom++
  ) {
    const last = (length: number): number => Math.ceil((length / span) * 2 ** zoom) - 1;
    grid.push({
      id: String(zoom),
      origin: [west, north],
      resolution: span / tileSize / 2 ** zoom,
      tileWidth: tileSize,
      tileHeight: tileSize,
      limits: [0, 0, last(width), last(height)]
    });
  }
  return grid;
}

/** The level whose pixels are most nearly of a length. Of two as near, it is the finer, whatever the rounding. */
export function nearestMatrix(grid: readonly TileMatrix[], resolution: number): TileMatrix {
  const misfit = (matrix: TileMatrix): number => Math.abs(Math.log(matrix.resolution / resolution));
  return grid.reduce((best, next) => (misfit(next) < misfit(best) + 1e-6 ? next : best));
}

/** A level with only those of its tiles that touch a box. */
export function limitTo(matrix: TileMatrix, [west, south, east, north]: Bounds): TileMatrix {
  const {origin, resolution, tileWidth, tileHeight, limits} = matrix;
  const column = (x: number): number => Math.floor((x - origin[0]) / resolution / tileWidth);
  const row = (y: number): number => Math.floor((origin[1] - y) / resolution / tileHeight);
  return {
    ...matrix,
    limits: clampLimits([column(west), row(north), column(east), row(south)], limits)
  };
}

export function clampLimits(limits: Bounds, outer: Bounds): Bounds {
  return limits.map((limit, at) => (at < 2 ? Math.max : Math.min)(limit, outer[at])) as Bounds;
}
