import {deepEqual, Layer, type AnyLayer} from '../../src/index.ts';
import {propsOf} from '../map/nodes.ts';
import {serviceTimesOf} from './service-times.ts';
import {parseTime, stepAt, type TimeSteps} from './time-steps.ts';

/** A layer as a timeline sees it. */
export interface TimedLayer {
  layer: AnyLayer;
  range: readonly [start: number, end: number] | null;
  /** Null for a layer that can show any time. */
  steps: TimeSteps | null;
  /** The time that it shows. */
  time: number;
  /** Whether `show(time)` would leave it as it is. */
  isAt(time: number): boolean;
  show(time: number): void;
  /** Has the images for some times loaded ahead, in place of those that it was last given. */
  preload?(times: number[]): void;
}

/** Null for a layer that has neither a `currentTime` nor a service with a time dimension. */
export function timedLayerOf(layer: AnyLayer): TimedLayer | null {
  const timed = layer as {setProps(props: object): void};
  const {currentTime, getTimestamps, time, preloadTimes} = propsOf(layer);
  if (typeof currentTime === 'number') {
    return {
      layer,
      range: getTimestamps && layer instanceof Layer ? layer.getRange('getTimestamps') : null,
      steps: null,
      time: currentTime,
      isAt: to => to === currentTime,
      show: to => timed.setProps({currentTime: to})
    };
  }

  const service = serviceTimesOf(layer);
  if (!service) return null;
  const {steps} = service;
  const range = [steps.timeAt(0), steps.timeAt(steps.length - 1)] as const;
  const given = time ?? service.initial;
  const shown = typeof given === 'string' ? parseTime(given.split('/')[0]) : Number(given);
  const textFor = (to: number): string => service.requestAt(stepAt(steps, to));
  return {
    layer,
    range,
    steps,
    time: Number.isNaN(shown) ? range[1] : shown,
    isAt: to => textFor(to) === time,
    show(to) {
      if (textFor(to) !== time) timed.setProps({time: textFor(to)});
    },
    preload(times) {
      const texts = [...new Set(times.map(textFor))].filter(text => text !== time);
      if (!deepEqual(texts, preloadTimes ?? [])) timed.setProps({preloadTimes: texts});
    }
  };
}
