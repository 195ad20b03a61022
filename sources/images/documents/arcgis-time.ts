import type {Dimension} from '../capabilities.ts';

/** A MapServer has the default interval of its layers, and an ImageServer its own. */
export interface TimeInfo {
  timeExtent?: (number | null)[] | null;
  defaultTimeInterval?: number;
  defaultTimeIntervalUnits?: string;
  timeInterval?: number;
  timeIntervalUnits?: string;
}

/** So many of each unit, as an ISO 8601 period. */
const PERIODS: Partial<Record<string, (count: number) => string>> = {
  esriTimeUnitsMilliseconds: count => `PT${count / 1000}S`,
  esriTimeUnitsSeconds: count => `PT${count}S`,
  esriTimeUnitsMinutes: count => `PT${count}M`,
  esriTimeUnitsHours: count => `PT${count}H`,
  esriTimeUnitsDays: count => `P${count}D`,
  esriTimeUnitsWeeks: count => `P${count}W`,
  esriTimeUnitsMonths: count => `P${count}M`,
  esriTimeUnitsYears: count => `P${count}Y`,
  esriTimeUnitsDecades: count => `P${count * 10}Y`,
  esriTimeUnitsCenturies: count => `P${count * 100}Y`
};

/** The times of an ArcGIS service as a WMS would list them, if it has any. */
export function readTimeInfo(timeInfo: TimeInfo | null | undefined): Dimension[] {
  const ends = timeInfo?.timeExtent?.map(epoch => new Date(epoch ?? NaN)) ?? [];
  if (!timeInfo || ends.length !== 2 || ends.some(end => Number.isNaN(end.getTime()))) return [];
  const count = timeInfo.defaultTimeInterval ?? timeInfo.timeInterval ?? 0;
  const units = timeInfo.defaultTimeIntervalUnits ?? timeInfo.timeIntervalUnits ?? '';
  const period = count > 0 ? PERIODS[units]?.(count) : undefined;
  const parts = [...ends.map(end => end.toISOString().replace('.000Z', 'Z')), period];
  return [
    {name: 'time', units: 'ISO8601', values: [parts.filter(Boolean).join('/')], hasPeriods: true}
  ];
}
