import {boundsOf, type Bounds} from '../../../src/geo/coordinates.ts';
import {crsCatalog} from '../../../src/geo/crs.ts';
import {
  allLayers,
  type BoundingBox,
  type Capabilities,
  type ServiceLayer
} from '../capabilities.ts';
import {familyOf} from '../crs.ts';

/** Degrees that a raster's outer cells may reach beyond a pole. */
const OVERHANG = 2.5;
/** Samples along each side of a box, whose edges bend in degrees. */
const STEPS = 16;

/** A box from two corners in any order, or none if they are not all there. */
export function toBox(crs: string, edges: (number | undefined)[], isYX: boolean): BoundingBox[] {
  if (!crs || edges.length !== 4 || !edges.every(Number.isFinite)) return [];
  const [x0, y0, x1, y1] = (isYX ? [1, 0, 3, 2].map(at => edges[at]) : edges) as Bounds;
  const {min, max} = Math;
  return [{crs, bounds: [min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)]}];
}

/** Leaves each layer with bounds that are on Earth, or with none, and a warning where that is a guess. */
export async function repairBounds(metadata: Capabilities): Promise<Capabilities> {
  for (const layer of allLayers(metadata.layers)) {
    const given = layer.bounds && upright(layer.bounds);
    layer.bounds = (given && onEarth(given)) ?? (await fromBoxes(layer));
    if (layer.bounds || !given) continue;
    const [west, south, east, north] = given;
    const clamped = clamp(given, 180);
    const hasArea = clamped[0] < clamped[2] && clamped[1] < clamped[3];
    const mayBeSwapped = Math.max(-south, north) <= 180;
    layer.bounds =
      (mayBeSwapped ? onEarth([south, west, north, east]) : null) ?? (hasArea ? clamped : null);
    const outcome = layer.bounds ? `are taken for ${layer.bounds.join(', ')}` : 'are left out';
    layer.warnings = [`its bounds ${given.join(', ')} are not on Earth, and ${outcome}`];
  }
  return metadata;
}

/** Corners the wrong way round show in the latitudes. West may well be beyond east. */
function upright([west, south, east, north]: Bounds): Bounds {
  if (south <= north) return [west, south, east, north];
  return [Math.min(west, east), north, Math.max(west, east), south];
}

function onEarth(bounds: Bounds): Bounds | null {
  const fits = bounds.every((edge, at) => Math.abs(edge) <= (at % 2 ? 90 : 360) + OVERHANG);
  return fits ? clamp(bounds, 360) : null;
}

function clamp(bounds: Bounds, maxLongitude: number): Bounds {
  return bounds.map((edge, at) => {
    const limit = at % 2 ? 90 : maxLongitude;
    return Math.max(-limit, Math.min(edge, limit));
  }) as Bounds;
}

async function fromBoxes({boundingBoxes = []}: ServiceLayer): Promise<Bounds | null> {
  // Degrees and Web Mercator need no catalogue.
  const simple = boundingBoxes.filter(({crs}) => familyOf(crs));
  for (const {crs, bounds} of simple.length > 0 ? simple : boundingBoxes) {
    const formulas = familyOf(crs) ?? (await crsCatalog.load().catch(() => null))?.findCrs(crs);
    if (!formulas) continue;
    const mix = (axis: number, step: number): number =>
      step === STEPS
        ? bounds[axis + 2]
        : bounds[axis] + ((bounds[axis + 2] - bounds[axis]) * step) / STEPS;
    const steps = Array.from({length: STEPS + 1}, (_, step) => step);
    const places = steps.flatMap(x => steps.map(y => formulas.inverse([mix(0, x), mix(1, y)])));
    const found = boundsOf(places.filter(place => Number.isFinite(place[0] + place[1])));
    const checked = found && onEarth(found);
    if (checked) return checked;
  }
  return null;
}
