import {DAY, stepAt, type TimeSteps} from './time-steps.ts';
import type {TimedLayer} from './timed-layer.ts';

/** What the places of a slider, from 0 to `last`, stand for. */
export interface TimeScale {
  last: number;
  /** Whether only whole places are times. */
  isStepped: boolean;
  timeAt(place: number): number;
  placeOf(time: number): number;
  format(time: number): string;
}

/** An arrow key moves a slider by one place. */
const CONTINUOUS_PLACES = 1000;
/** Times beyond this, which is in 1973, are taken for epoch milliseconds. */
const LEAST_EPOCH = 1e11;
const MIDNIGHT = /T00:00(:00(\.0+)?)?Z$/;
const WHOLE_MINUTE = /T(\d\d:\d\d)(:00(\.0+)?)?Z$/;

/**
 * Continuous for a given range, or if any layer can show any time; else the steps of the layer that
 * has most. Null if there is nothing to slide over.
 */
export function scaleOf(
  timed: TimedLayer[],
  given: ArrayLike<number> | null,
  step: number | null
): TimeScale | null {
  const ranges = given ? [given] : timed.flatMap(({range}) => (range ? [range] : []));
  const start = ranges.reduce((least, range) => Math.min(least, range[0]), Infinity);
  const end = ranges.reduce((most, range) => Math.max(most, range[1]), -Infinity);
  if (!(end > start)) return null;

  const allSteps = timed.flatMap(({steps}) => steps ?? []).sort((a, b) => b.length - a.length);
  if (!given && !step && allSteps.length === timed.length) return steppedScale(allSteps[0]);
  const size = step ?? (end - start) / CONTINUOUS_PLACES;
  const last = step ? Math.max(Math.ceil((end - start) / step - 1e-9), 1) : CONTINUOUS_PLACES;
  const isDate = allSteps.length > 0 || Math.max(-start, end) > LEAST_EPOCH;
  const format = isDate
    ? dateFormat(end - start)
    : new Intl.NumberFormat(undefined, {
        maximumFractionDigits: Math.min(Math.max(Math.ceil(-Math.log10(step ?? size * 10)), 0), 10),
        useGrouping: false
      });
  return {
    last,
    isStepped: step !== null,
    timeAt: place => (place >= last ? end : start + place * size),
    placeOf: time => (time >= end ? last : Math.max((time - start) / size, 0)),
    format: time => format.format(time)
  };
}

/** The times of the next few stops. With `loop`, the first follows the last. */
export function timesAfter(scale: TimeScale, time: number, count: number, loop: boolean): number[] {
  const place = Math.round(scale.placeOf(time));
  const length = Math.min(count, loop ? scale.last : scale.last - place);
  return Array.from({length}, (_, at) => scale.timeAt((place + 1 + at) % (scale.last + 1)));
}

export function steppedScale(steps: TimeSteps): TimeScale {
  const isDaily = steps.length < 2 || steps.timeAt(1) - steps.timeAt(0) >= DAY;
  return {
    last: steps.length - 1,
    isStepped: true,
    timeAt: place => steps.timeAt(place),
    placeOf: time => stepAt(steps, time),
    format(time) {
      const text = steps.textAt(stepAt(steps, time));
      return (isDaily ? text.replace(MIDNIGHT, '') : text).replace(WHOLE_MINUTE, ' $1 UTC');
    }
  };
}

const dateFormats = new Map<string, Intl.DateTimeFormat>();

/** As fine as a span of so many milliseconds needs. */
function dateFormat(span: number): Intl.DateTimeFormat {
  const timeStyle = span < DAY ? 'medium' : span < 1000 * DAY ? 'short' : undefined;
  const format =
    dateFormats.get(String(timeStyle)) ??
    new Intl.DateTimeFormat(undefined, {
      dateStyle: 'medium',
      timeStyle,
      hourCycle: 'h23',
      timeZone: 'UTC'
    });
  dateFormats.set(String(timeStyle), format);
  return format;
}
