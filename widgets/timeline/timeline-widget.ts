import {describeValue, type AnyLayer, type WidgetMount, type WidgetProps} from '../../src/index.ts';
import {createButton, labelButton} from '../dom/button.ts';
import {create, setAttributes, setText} from '../dom/elements.ts';
import {createIcon, setIcon} from '../dom/icons.ts';
import {PARTS} from '../dom/parts.ts';
import {ShownLayersWidget} from '../map/shown-layers-widget.ts';
import {scaleOf, steppedScale, timesAfter, type TimeScale} from './time-scale.ts';
import {timedLayerOf, type TimedLayer} from './timed-layer.ts';

export interface TimelineWidgetProps extends WidgetProps {
  /** The layers whose time it sets. Default: null, for all shown layers that have a time. */
  layers?: readonly AnyLayer[] | null;
  /** `[start, end]`. Default: null, for all that the layers span. */
  timeRange?: readonly [start: number, end: number] | readonly number[] | null;
  /** The time from one stop to the next. Default: null, for a service's own times, or none. */
  step?: number | null;
  /** Milliseconds that playing from start to end takes, where there are no stops. Default: 30,000. */
  playDuration?: number;
  /** Milliseconds that playing rests at a stop, at least: it waits for images. Default: 1,000. */
  playInterval?: number;
  /** How many of a service's next images are loaded while it plays. Default: 2. */
  preloadCount?: number;
  /** Whether playing starts again at the end. Default: true. */
  loop?: boolean;
  /** Whether it plays at first, unless the user prefers reduced motion. Default: false. */
  autoPlay?: boolean;
  /** Default: null, for a date in UTC, or a number where the times are no epoch milliseconds. */
  formatLabel?: ((time: number) => string) | null;
  /** Called when it has set the time. Default: null. */
  onTimeChange?: ((time: number) => void) | null;
  /** Default: `'Time'`. */
  label?: string;
  /** Default: `'Play'`. */
  playLabel?: string;
  /** Default: `'Pause'`. */
  pauseLabel?: string;
}

const DEFAULTS = {
  id: 'timeline',
  placement: 'bottom-left',
  layers: null,
  timeRange: null,
  step: null,
  playDuration: 30_000,
  playInterval: 1000,
  preloadCount: 2,
  loop: true,
  autoPlay: false,
  formatLabel: null,
  onTimeChange: null,
  label: 'Time',
  playLabel: 'Play',
  pauseLabel: 'Pause'
} as const;

/** Milliseconds that one frame counts for at most, so that a tab that was hidden does not jump. */
const LONGEST_FRAME = 250;

const CSS = /* css */ `
:where(.strata-timeline) { display: flex; gap: 6px; align-items: center; width: 420px; padding-inline-end: 11px; }
.strata-timeline [data-icon='play'] { fill: currentColor; }
.strata-timeline [data-icon='pause'] { stroke-width: 3; }
.strata-time { padding-inline-start: 4px; font-variant-numeric: tabular-nums; text-align: end; white-space: nowrap; }
`;

/** A slider and a play button for trips' `currentTime`, for a map service's `time`, or for your own. */
export class TimelineWidget extends ShownLayersWidget<TimelineWidgetProps> {
  /** The time that it last set. The layers have the last word, so that it follows changes in code. */
  #time: number | null = null;
  /** The layers that it drove at the last render. One that joins them is brought to their time. */
  #driven = new Set<AnyLayer>();
  #isPlaying = false;
  #frame = 0;
  /** The layers that it has asked to load ahead. */
  readonly #preloading = new Set<AnyLayer>();

  constructor(props?: TimelineWidgetProps) {
    super(DEFAULTS, props);
  }

  /** The time that is shown, or null while it has no range. */
  get time(): number | null {
    const timed = this.#timed();
    const scale = this.#scale(timed);
    return scale && this.#timeOf(timed, scale);
  }

  get isPlaying(): boolean {
    return this.#isPlaying;
  }

  /** Sets the time of its layers. */
  seek(time: number): void {
    if (!Number.isFinite(time)) {
      throw new TypeError(`TimelineWidget: a time is a finite number, not ${describeValue(time)}`);
    }
    this.#time = time;
    for (const layer of this.#timed()) layer.show(time);
    this.render();
    this.props.onTimeChange?.(time);
  }

  play(): void {
    if (this.#isPlaying || !this.mount) return;
    this.#isPlaying = true;
    let last = performance.now();
    let rest = 0;
    let isFirst = true;
    const onFrame = (): void => {
      this.#frame = requestAnimationFrame(onFrame);
      const now = performance.now();
      const elapsed = now - last;
      last = now;
      const timed = this.#timed();
      const scale = this.#scale(timed);
      if (!scale) return;
      this.#preload(timed, scale);
      const isLoading = timed.some(({layer}) => layer.visible && !layer.isLoaded);
      if (scale.isStepped && ((rest += elapsed) < this.props.playInterval || isLoading)) return;
      const place = scale.placeOf(this.#timeOf(timed, scale));
      const next = scale.isStepped
        ? Math.round(place) + 1
        : place + (scale.last * Math.min(elapsed, LONGEST_FRAME)) / this.props.playDuration;
      if (place < scale.last) this.seek(scale.timeAt(Math.min(next, scale.last)));
      else if (this.props.loop || isFirst) this.seek(scale.timeAt(0));
      else this.pause();
      rest = 0;
      isFirst = false;
    };
    this.#frame = requestAnimationFrame(onFrame);
    this.render();
  }

  pause(): void {
    cancelAnimationFrame(this.#frame);
    this.#isPlaying = false;
    for (const layer of this.#preloading) timedLayerOf(layer)?.preload?.([]);
    this.#preloading.clear();
    this.render();
  }

  protected override checkProps(props: Required<TimelineWidgetProps>): void {
    const {timeRange, step, playDuration, preloadCount} = props;
    const refuse = (name: string, form: string, value: unknown): never => {
      throw new RangeError(`TimelineWidget: ${name} must be ${form}, not ${describeValue(value)}`);
    };
    if (
      timeRange &&
      !(timeRange.length === 2 && timeRange.every(Number.isFinite) && timeRange[0] <= timeRange[1])
    ) {
      refuse('timeRange', 'two numbers, [start, end]', timeRange);
    }
    if (step !== null && !(step > 0)) refuse('step', 'above 0', step);
    if (!(playDuration > 0)) refuse('playDuration', 'above 0', playDuration);
    if (!(Number.isInteger(preloadCount) && preloadCount >= 0)) {
      refuse('preloadCount', 'a whole number from 0 up', preloadCount);
    }
  }

  protected build({element, signal}: WidgetMount): () => void {
    this.addStyles('strata-timeline strata-card', PARTS, CSS);
    const icon = createIcon();
    const button = createButton(icon, () => (this.#isPlaying ? this.pause() : this.play()));
    const slider = create('input', 'slider', {type: 'range', min: 0});
    const text = create('span', 'time', {'aria-hidden': true});
    slider.addEventListener('input', () => {
      const time = this.#scale(this.#timed())?.timeAt(slider.valueAsNumber);
      this.pause();
      if (time !== undefined) this.seek(time);
    });
    element.append(button, slider, text);
    signal.addEventListener('abort', () => this.pause());
    if (this.props.autoPlay && !matchMedia('(prefers-reduced-motion: reduce)').matches) this.play();

    let longest = 0;
    return () => {
      const {label, playLabel, pauseLabel, formatLabel} = this.props;
      this.#welcome(this.#timed());
      const timed = this.#timed();
      const scale = this.#scale(timed);
      element.hidden = !scale;
      if (!scale) return;
      const time = this.#timeOf(timed, scale);
      const shown = formatLabel?.(time) ?? scale.format(time);
      setAttributes(element, {role: 'group', 'aria-label': label});
      setAttributes(slider, {max: scale.last, 'aria-label': label, 'aria-valuetext': shown});
      slider.valueAsNumber = Math.round(scale.placeOf(time));
      setText(text, shown);
      // The slider would twitch if its neighbour shrank and grew.
      text.style.minWidth = `${(longest = Math.max(longest, shown.length)) * 0.9}ch`;
      setIcon(icon, this.#isPlaying ? 'pause' : 'play');
      labelButton(button, this.#isPlaying ? pauseLabel : playLabel);
    };
  }

  #timed(): TimedLayer[] {
    return (this.props.layers ?? this.layers).flatMap(layer => timedLayerOf(layer) ?? []);
  }

  #scale(timed: TimedLayer[]): TimeScale | null {
    return scaleOf(timed, this.props.timeRange, this.props.step);
  }

  /** That of the layer with the finest times, unless that is only the widget's own time rounded. */
  #timeOf(timed: TimedLayer[], scale: TimeScale): number {
    const fineness = ({steps}: TimedLayer): number => steps?.length ?? Number.MAX_VALUE;
    const leader = timed.toSorted((a, b) => fineness(b) - fineness(a)).at(0);
    const own = this.#time;
    const time = !leader || (own !== null && leader.isAt(own)) ? own : leader.time;
    return Math.min(Math.max(time ?? -Infinity, scale.timeAt(0)), scale.timeAt(scale.last));
  }

  #preload(timed: TimedLayer[], scale: TimeScale): void {
    const {preloadCount, loop} = this.props;
    const time = this.#timeOf(timed, scale);
    for (const entry of timed) {
      if (!entry.steps || preloadCount === 0) continue;
      // Where time runs smoothly, a service changes at its own steps.
      const stops = scale.isStepped ? scale : steppedScale(entry.steps);
      entry.preload?.(timesAfter(stops, time, preloadCount, loop));
      this.#preloading.add(entry.layer);
    }
  }

  #welcome(timed: TimedLayer[]): void {
    const known = this.#driven;
    this.#driven = new Set(timed.map(({layer}) => layer));
    if (this.#time === null) return;
    for (const entry of timed) if (!known.has(entry.layer)) entry.show(this.#time);
  }
}
