import {describe, messageOf} from '../describe.ts';
import {Lazy} from '../lazy.ts';
import type {Bounds} from './coordinates.ts';
import type {Projection} from './projection.ts';

/** A coordinate reference system, with formulas from and to WGS 84 that give NaN where they fail. */
export interface Crs extends Projection {
  /** Whether its coordinates are angles. */
  readonly isGeographic: boolean;
  /** Whether its definition, and so WMS 1.3 and WMTS, put y before x. The formulas never do. */
  readonly isNorthFirst: boolean;
  /** The length of a unit; for an angle, along the equator. */
  readonly metersPerUnit: number;
  /** Where it is meant for, in degrees. West is greater than east across the antimeridian. */
  readonly area: Bounds;
}

/** proj4 and the definitions of all codes. Once it is loaded, `findCrs(name)` needs no waiting. */
export const crsCatalog = /* @__PURE__ */ new Lazy(
  'convert between coordinate systems',
  () => import('./crs-catalog.ts')
);

/** The CRS that a map's `projection` names. */
export async function loadProjection(code: string): Promise<Crs> {
  const subject = `projection ${describe(code)}`;
  const {findCrs} = await crsCatalog.load().catch((cause: unknown) => {
    throw new Error(`${subject} ${messageOf(cause)}`, {cause});
  });
  const crs = findCrs(code.toUpperCase());
  if (crs) return crs;
  throw new RangeError(
    `${subject} is no code that can be computed: check it, or give {code, forward, inverse}`
  );
}
