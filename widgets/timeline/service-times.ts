import type {AnyLayer} from '../../src/index.ts';
import {parseSteps, type TimeSteps} from './time-steps.ts';

interface ServiceLayer {
  name?: string;
  dimensions: readonly {name: string; default?: string; values: readonly string[]}[];
  layers: readonly ServiceLayer[];
}

interface Choice {
  data?: unknown;
  layers?: readonly string[] | null;
  time?: string | Date | null;
}

/** What this needs of a TileSourceLayer. */
interface ServiceClient {
  metadata?: Pick<ServiceLayer, 'layers'> | null;
  props: Choice & {source?: {options?: Choice} | null};
}

export interface ServiceTimes {
  steps: TimeSteps;
  /** What is shown while the layer has no `time`. */
  initial: string | Date | undefined;
}

const known = new WeakMap<AnyLayer, {metadata: object; key: string; times: ServiceTimes | null}>();

/** The times that a layer's service offers for what it shows, once its metadata has loaded. */
export function serviceTimesOf(layer: AnyLayer): ServiceTimes | null {
  const {metadata, props} = layer as ServiceClient;
  if (!metadata?.layers) return null;
  const ofSource = props.source?.options;
  const address = ofSource?.data ?? props.data;
  const names = props.layers ?? ofSource?.layers ?? parameterOf(address, 'layers')?.split(',');
  const key = JSON.stringify(names ?? null);
  const last = known.get(layer);
  if (last?.metadata === metadata && last.key === key) return last.times;

  const named = namedAmong(metadata.layers);
  const shown = names ? named.filter(({name = ''}) => names.includes(name)) : named.slice(0, 1);
  const dimension = shown
    .flatMap(({dimensions}) => dimensions)
    .find(({name}) => /^time$/i.test(name));
  const steps = parseSteps(dimension?.values ?? []);
  const initial = ofSource?.time ?? parameterOf(address, 'time') ?? dimension?.default;
  const times = steps.length > 0 ? {steps, initial} : null;
  known.set(layer, {metadata, key, times});
  return times;
}

function namedAmong(layers: readonly ServiceLayer[]): ServiceLayer[] {
  return layers.flatMap(layer => [...(layer.name ? [layer] : []), ...namedAmong(layer.layers)]);
}

/** Of a pasted GetMap address, whose names may be in any case. */
function parameterOf(address: unknown, name: string): string | undefined {
  const query = new URLSearchParams(/\?([^#]*)/.exec(String(address))?.[1]);
  return [...query].find(([key]) => key.toLowerCase() === name)?.[1] || undefined;
}
