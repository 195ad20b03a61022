import type {AnyLayer} from '../../src/index.ts';
import {parseSteps, parseTime, type TimeSteps} from './time-steps.ts';

interface Dimension {
  name: string;
  default?: string;
  values: readonly string[];
  hasPeriods?: boolean;
}

interface Choice {
  data?: unknown;
  time?: string | Date | null;
}

/** What this needs of a TileSourceLayer. */
interface ServiceClient {
  serviceLayers?: readonly {dimensions: readonly Dimension[]}[];
  props: Choice & {source?: {options?: Choice} | null};
}

export interface ServiceTimes {
  steps: TimeSteps;
  /** The `time` that shows a step. */
  requestAt(index: number): string;
  /** What is shown while the layer has no `time`. */
  initial: string | Date | undefined;
}

const known = new WeakMap<Dimension, TimeSteps>();

/** The times that a layer's service offers for what it shows, once its metadata has loaded. */
export function serviceTimesOf(layer: AnyLayer): ServiceTimes | null {
  const {serviceLayers = [], props} = layer as ServiceClient;
  const dimension = serviceLayers
    .flatMap(({dimensions}) => dimensions)
    .find(({name}) => /^time$/i.test(name));
  if (!dimension) return null;
  const steps = known.get(dimension) ?? parseSteps(dimension.values);
  known.set(dimension, steps);
  const ofSource = props.source?.options;
  const pasted = parameterOf(ofSource?.data ?? props.data, 'time');
  if (steps.length === 0) return null;
  return {
    steps,
    requestAt: index =>
      dimension.hasPeriods ? periodAt(steps, index, dimension) : steps.textAt(index),
    initial: ofSource?.time ?? pasted ?? dimension.default
  };
}

/** From a step to just before the next, or to the end. Both ends of a range count. */
function periodAt(steps: TimeSteps, index: number, {values}: Dimension): string {
  const end =
    index + 1 < steps.length ? steps.timeAt(index + 1) - 1 : parseTime(values[0].split('/')[1]);
  return `${steps.textAt(index)}/${new Date(Math.max(end, steps.timeAt(index))).toISOString()}`;
}

/** Of a pasted GetMap address, whose names may be in any case. */
function parameterOf(address: unknown, name: string): string | undefined {
  const query = new URLSearchParams(/\?([^#]*)/.exec(String(address))?.[1]);
  return [...query].find(([key]) => key.toLowerCase() === name)?.[1] || undefined;
}
