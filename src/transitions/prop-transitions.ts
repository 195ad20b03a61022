import type {AnyLayer} from '../scene/any-layer.ts';
import type {PropRecord} from '../props/default-props.ts';
import {isAccessorName} from '../props/prop-change.ts';
import {mapOf} from '../scene/tree.ts';
import {canMix, mix} from './mix.ts';
import {settingsOf, Transition} from './transition.ts';

/** The transitions of props that are no accessors. While one runs, `props` has the value on the way. */
export class PropTransitions {
  readonly #layer: AnyLayer;
  readonly #onStep: (name: string) => void;
  readonly #running = new Map<string, {transition: Transition; value: unknown}>();
  #overlaid: {props: PropRecord; result: PropRecord} | null = null;

  constructor(layer: AnyLayer, onStep: (name: string) => void) {
    this.#layer = layer;
    this.#onStep = onStep;
  }

  /** The props with the values of the moment. */
  overlay(props: PropRecord): PropRecord {
    if (this.#running.size === 0) return props;
    if (this.#overlaid?.props !== props) {
      const values = [...this.#running].map(([name, {value}]) => [name, value] as const);
      this.#overlaid = {props, result: Object.freeze({...props, ...Object.fromEntries(values)})};
    }
    return this.#overlaid.result;
  }

  /** Sets the `changed` props on their way from the values `shown` to those in `props`. */
  follow(changed: Iterable<string>, shown: PropRecord, props: PropRecord): void {
    const tweens = mapOf(this.#layer)?.tweens;
    for (const name of changed) {
      if (isAccessorName(name) || name === 'data') continue;
      this.#running.get(name)?.transition.stop();
      this.#running.delete(name);
      this.#overlaid = null;
      const settings = settingsOf(props.transitions, name);
      const [from, to] = [shown[name], props[name]];
      if (!settings || !tweens || !canMix(from, to)) continue;

      const step = (): void => {
        const {share, isOver} = run.transition;
        run.value = isOver ? to : mix(from, to, share);
        if (isOver) this.#running.delete(name);
        if (name === 'opacity') this.#layer.opacity = run.value as number;
        this.#overlaid = null;
        this.#onStep(name);
      };
      const run = {transition: new Transition(tweens, settings, step), value: from};
      this.#running.set(name, run);
      step();
    }
  }

  stop(): void {
    for (const {transition} of this.#running.values()) transition.stop();
    this.#running.clear();
  }
}
