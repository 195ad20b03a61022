import {describeValue} from '../../src/index.ts';

export type UnitSystem = 'metric' | 'imperial' | 'nautical';

/** The size of each unit by its symbol, largest first. */
type Units = Record<string, number>;

/** In metres. */
export const LENGTHS: Record<UnitSystem, Units> = {
  metric: {km: 1000, m: 1, cm: 0.01, mm: 0.001},
  imperial: {mi: 1609.344, ft: 0.3048, in: 0.0254},
  nautical: {nmi: 1852, m: 1}
};

/** In square metres. */
export const AREAS: Record<UnitSystem, Units> = {
  metric: {'km²': 1e6, 'm²': 1},
  imperial: {'mi²': 2589988.110336, ac: 4046.8564224, 'ft²': 0.09290304},
  nautical: {'nmi²': 3429904, 'm²': 1}
};

/** The largest unit of which an amount is one or more, or else the smallest. */
export function unitFor(amount: number, units: Units): [symbol: string, size: number] {
  const all = Object.entries(units);
  return all.find(([, size]) => size <= amount) ?? all[all.length - 1];
}

export function checkUnit(widget: string, unit: UnitSystem): void {
  if (Object.hasOwn(LENGTHS, unit)) return;
  const names = Object.keys(LENGTHS).join(', ');
  throw new RangeError(`${widget}: unit must be one of ${names}, not ${describeValue(unit)}`);
}
