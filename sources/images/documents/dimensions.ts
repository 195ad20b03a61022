import {allLayers, type Capabilities} from '../capabilities.ts';

const FIXED_PERIOD = /^P(?:(\d+)W)?(?:(\d+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/;
/** The milliseconds in each of its units. */
const UNITS = [604_800_000, 86_400_000, 3_600_000, 60_000, 1000];

/** Gives each dimension with no default a `fallback`: its latest time, or else its first value. */
export function addFallbacks(metadata: Capabilities): Capabilities {
  for (const dimension of allLayers(metadata.layers).flatMap(layer => layer.dimensions)) {
    if (dimension.default || dimension.values.length === 0) continue;
    const ranges = dimension.values.map(value =>
      /^-?\d/.test(value) ? value.split('/').map(part => part.trim()) : [value]
    );
    dimension.fallback ??= /time$/i.test(dimension.name)
      ? ranges.map(lateStep).sort().at(-1)
      : ranges[0][0];
  }
  return metadata;
}

/** The last step of a range where that is sure, and else its start, which is always a step. */
function lateStep([start, end = start, period = '']: string[]): string {
  const isOpen = /^(present|current|now|)$/i.test(end);
  const [from, to] = [toDate(start), isOpen ? new Date() : toDate(end)];
  const span = to.getTime() - from.getTime();
  const counts = FIXED_PERIOD.exec(period)?.slice(1) ?? [];
  const step = counts.reduce((sum, count, at) => sum + (Number(count) || 0) * UNITS[at], 0);
  if (step && span >= 0) {
    if (!isOpen && span % step === 0) return end;
    const last = new Date(to.getTime() - (span % step)).toISOString().replace('.000Z', 'Z');
    return start.includes('T') ? last : last.replace('T00:00:00Z', '');
  }
  if (isOpen) return start;
  const [, years = 0, months = 0] = /^P(?:(\d+)Y)?(?:(\d+)M)?/.exec(period) ?? [];
  const stride = Number(years) * 12 + Number(months);
  // With no period, any time of the range will do.
  if (!stride || Number.isNaN(span)) return end;
  const monthOf = (date: Date): number => date.getUTCFullYear() * 12 + date.getUTCMonth();
  const withinMonth = (date: Date): string => date.toISOString().slice(8);
  const isStep =
    (monthOf(to) - monthOf(from)) % stride === 0 && withinMonth(to) === withinMonth(from);
  return isStep ? end : start;
}

/** A time with no zone is in UTC. */
function toDate(time: string): Date {
  return new Date(time.replace(/T\d\d(?=Z?$)/, '$&:00').replace(/T[\d:.]+$/, '$&Z'));
}
