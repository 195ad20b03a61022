// Makes a grid of a WMTS's tile matrix set, and repairs what servers often get wrong in one.
import {describe} from '../../../src/describe.ts';
import {boundsOf, type Bounds} from '../../../src/geo/coordinates.ts';
import {EQUATOR, type MapPlane} from '../../../src/geo/projection.ts';
import {isNorthFirst} from '../axis-order.ts';
import type {ServiceLayer, TileMatrixSet} from '../capabilities.ts';
import {chooseSpace, type ImageSpace} from '../crs.ts';
import {clampLimits, limitTo, type TileMatrix} from '../tile-grid.ts';
import {PIXEL, type Choice} from './protocol.ts';

type LinkedSet = TileMatrixSet & {limits: Map<string, Bounds>};

const SURVEY_FOOT = 1200 / 3937;
/** What some servers reckon their scales at, where the standard's pixel makes 90.71 to the inch. */
const OTHER_DPI = [96, 90, 72];

export function chooseGrid(
  {options, metadata, plane}: Choice,
  layer: ServiceLayer
): {space: ImageSpace; set: string; grid: TileMatrix[]; warnings: string[]} {
  const linked = (layer.tiles?.matrixSets ?? []).flatMap(({id, limits}) => {
    const set = metadata?.tileMatrixSets?.find(other => other.id === id);
    return set?.matrices.length ? [{...set, limits}] : [];
  });
  const {tileMatrixSet, srs = 'auto', axisOrder} = options;
  const sets = linked.filter(({id}) => id === (tileMatrixSet ?? id));
  const offered = sets.map(set => set.crs);
  const space = chooseSpace(srs, plane, offered, layer.bounds);
  const set = sets.find(({crs}) => crs === space.code);
  if (!set) {
    throw new Error(
      `layer ${describe(layer.name)} has no tile matrix set ${tileMatrixSet ?? `in ${space.code}`}, ` +
        `only ${describe(linked.map(({id, crs}) => `${id} (${crs})`))}`
    );
  }

  const nominal = PIXEL / (space.metersPerUnit ?? measureUnit(space, plane));
  const pixel = nominal / excessOf(set, space, nominal);
  const isYX = axisOrder ? axisOrder === 'yx' : hasNorthFirst(set, space);
  const box = boxOf(layer, space, plane);
  const reachesLayer = (matrix: TileMatrix): boolean =>
    !box || hasTiles(limitTo(matrix, box).limits);
  const grid = (axisOrder ? [isYX] : [isYX, !isYX])
    .map(order => gridOf(set, pixel, order))
    .find(levels => levels.some(reachesLayer))
    // Limits beside the layer, as with rows counted from the south, would leave a level blank.
    ?.map(level => {
      const matrix = set.matrices.find(({id}) => id === level.id);
      return matrix && !reachesLayer(level) ? {...level, limits: wholeOf(matrix)} : level;
    });
  const warning = `tile matrix set ${describe(set.id)} has no tile within the bounds of its layer`;
  return {
    space,
    set: set.id,
    grid: grid ?? gridOf(set, pixel, isYX),
    warnings: grid ? [] : [warning]
  };
}

function gridOf({matrices, limits}: LinkedSet, pixel: number, isYX: boolean): TileMatrix[] {
  const limited = matrices.flatMap(matrix => {
    const given = limits.get(matrix.id);
    const within = given && clampLimits(inOrder(given), wholeOf(matrix));
    return within && hasTiles(within) ? [{matrix, limits: within}] : [];
  });
  // A layer has no tiles at the levels that its limits leave out, unless that would be all of them.
  const levels =
    limited.length > 0 ? limited : matrices.map(matrix => ({matrix, limits: wholeOf(matrix)}));
  return levels
    .map(({matrix, limits}): TileMatrix => {
      const {
        id,
        tileWidth,
        tileHeight,
        topLeftCorner: [first, second]
      } = matrix;
      const origin = isYX ? ([second, first] as const) : ([first, second] as const);
      return {
        id,
        origin,
        resolution: matrix.scaleDenominator * pixel,
        tileWidth,
        tileHeight,
        limits
      };
    })
    .sort((a, b) => b.resolution - a.resolution);
}

/** Limits whose first and last are swapped would leave a level with no tiles. */
function inOrder(limits: Bounds): Bounds {
  return limits.map((limit, at) =>
    (at < 2 ? Math.min : Math.max)(limit, limits[(at + 2) % 4])
  ) as Bounds;
}

function wholeOf({matrixWidth, matrixHeight}: LinkedSet['matrices'][number]): Bounds {
  return [0, 0, matrixWidth - 1, matrixHeight - 1];
}

function hasTiles([left, top, right, bottom]: Bounds): boolean {
  return left <= right && top <= bottom;
}

/** Many servers write a corner in the wrong order. For the world that shows: it starts in the north-west. */
function hasNorthFirst({crs, matrices}: TileMatrixSet, {world}: ImageSpace): boolean {
  const [first, second] = matrices[0].topLeftCorner;
  const isWorld = world && first * second < 0 && Math.min(first, second) <= 0.999 * world[0];
  return isWorld ? first > 0 : isNorthFirst(crs);
}

/**
 * How many times too large a set's scales are. That shows where each of its levels is as much wider
 * than the world, or than the set's own box, as another resolution of the screen would make it.
 */
function excessOf(
  {matrices, sides = []}: TileMatrixSet,
  {world}: ImageSpace,
  pixel: number
): number {
  const widths = matrices.map(
    one => one.matrixWidth * one.tileWidth * one.scaleDenominator * pixel
  );
  for (const width of [...(world ? [world[2] - world[0]] : []), ...sides]) {
    const fits = (dpi: number): boolean =>
      widths.every(other => Math.abs(other / width / ((dpi * PIXEL) / 0.0254) - 1) < 0.002);
    if (OTHER_DPI.some(fits)) return widths[0] / width;
  }
  return 1;
}

/** The metres in a unit of a system that came with its formulas. A map has measured its own. */
function measureUnit({projection}: ImageSpace, {scale}: MapPlane): number {
  const isUnit = (meters: number): boolean => !projection && Math.abs(scale * meters - 1) < 0.02;
  return [SURVEY_FOOT, EQUATOR / 360].find(isUnit) ?? 1;
}

/** Roughly where a layer is in the images' space. */
function boxOf({bounds}: ServiceLayer, {projection}: ImageSpace, plane: MapPlane): Bounds | null {
  if (!bounds || !plane.geographic || bounds[0] > bounds[2]) return null;
  const point = {x: NaN, y: 0, z: NaN};
  const place = (lngLat: [number, number]): ArrayLike<number> => {
    if (!projection) return plane.project(lngLat, point) ? [point.x, -point.z] : [NaN, NaN];
    try {
      return projection.forward(lngLat) ?? [NaN, NaN];
    } catch {
      return [NaN, NaN];
    }
  };
  const [west, south, east, north] = bounds;
  const places = [west, (west + east) / 2, east].flatMap(longitude =>
    [south, (south + north) / 2, north].map(latitude => place([longitude, latitude]))
  );
  return boundsOf(places.filter(xy => Number.isFinite(xy[0] + xy[1])));
}
