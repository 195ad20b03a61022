/** The instants that a service offers, in order. There may be millions, so none is stored. */
export interface TimeSteps {
  length: number;
  /** In epoch milliseconds. */
  timeAt(index: number): number;
  /** As the service writes it. */
  textAt(index: number): string;
}

const ISO_TIME = /^\d{4}(-\d\d(-\d\d([T ]\d\d(:\d\d(:\d\d(\.\d+)?)?)?)?)?)?(Z|[+-]\d\d(:?\d\d)?)?$/;
const ISO_PERIOD =
  /^P(?:(\d+)Y)?(?:(\d+)M)?(?:([\d.]+)W)?(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/;
export const DAY = 86_400_000;
/** What a span with no period is cut into. */
const CONTINUOUS_STEPS = 100;

/** An ISO 8601 time of any precision, in UTC unless it has a zone. NaN for anything else. */
export function parseTime(text: string): number {
  if (/^(present|current|now)$/i.test(text)) return Date.now();
  const match = ISO_TIME.exec(text);
  if (!match) return NaN;
  const zone = match.at(7) ?? '';
  const local = text.slice(0, text.length - zone.length).replace(' ', 'T');
  const offset =
    zone.length > 1 ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}` : 'Z';
  return Date.parse(local + '0000-01-01T00:00:00'.slice(local.length) + offset);
}

/** The steps of a WMS dimension's values, each a time or `start/end/period`. Others are left out. */
export function parseSteps(values: readonly string[]): TimeSteps {
  const runs = values
    .map(runOf)
    .filter(run => run.length > 0 && Number.isFinite(run.timeAt(0)))
    .sort((a, b) => a.timeAt(0) - b.timeAt(0));
  let length = 0;
  const starts = runs.map(run => (length += run.length) - run.length);
  const runAt = (index: number): number => lastAtMost(runs.length, at => starts[at], index);
  return {
    length,
    timeAt: index => runs[runAt(index)].timeAt(index - starts[runAt(index)]),
    textAt: index => runs[runAt(index)].textAt(index - starts[runAt(index)])
  };
}

/** The last step that is not after a time or, if all are, the first. */
export function stepAt(steps: TimeSteps, time: number): number {
  return lastAtMost(steps.length, index => steps.timeAt(index), time);
}

function lastAtMost(length: number, valueAt: (index: number) => number, most: number): number {
  let [low, high] = [0, length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (valueAt(middle) <= most) low = middle;
    else high = middle - 1;
  }
  return low;
}

function runOf(value: string): TimeSteps {
  const [first, last = '', period = ''] = value.split('/').map(part => part.trim());
  const [start, end] = [parseTime(first), parseTime(last)];
  if (!(end > start)) return {length: 1, timeAt: () => start, textAt: () => first};

  const [years = 0, ownMonths = 0, weeks = 0, days = 0, hours = 0, minutes = 0, seconds = 0] =
    ISO_PERIOD.exec(period)
      ?.slice(1)
      .map(part => Number(part) || 0) ?? [];
  const months = years * 12 + ownMonths;
  const stated = (weeks * 7 + days) * DAY + ((hours * 60 + minutes) * 60 + seconds) * 1000;
  const isContinuous = months + stated === 0;
  const fixed = isContinuous ? (end - start) / CONTINUOUS_STEPS : stated;
  const timeAt = (index: number): number =>
    addMonths(start, index * months) + Math.round(index * fixed);
  const most = Math.ceil((end - start) / (months * 28 * DAY + fixed)) + 1;

  // A service is asked with the precision that it has used, where that can tell the steps apart.
  const needed = fixed % 1000 ? 24 : fixed % DAY ? 19 : fixed ? 10 : months % 12 ? 7 : 4;
  const digits = Math.max(
    needed,
    first.length > 10 ? (first.includes('.') ? 24 : 19) : first.length
  );
  return {
    length: lastAtMost(most, timeAt, end) + 1,
    timeAt,
    textAt: index =>
      new Date(timeAt(index)).toISOString().slice(0, digits) + (digits === 19 ? 'Z' : '')
  };
}

/** The 31st plus a month is the last day of the next. */
function addMonths(time: number, months: number): number {
  if (months === 0) return time;
  const date = new Date(time);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return date.getTime();
}
