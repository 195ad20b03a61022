import {Tween, type Group} from '@tweenjs/tween.js';
import {describe} from '../describe.ts';

export interface TransitionSettings {
  /** Milliseconds. */
  duration: number;
  /** From the share of the time to the share of the way. Default: linear. */
  easing?: (share: number) => number;
  onStart?: () => void;
  onEnd?: () => void;
  /** Called in place of `onEnd` when another change takes over. */
  onInterrupt?: () => void;
}

/** For each accessor or numeric prop that should change gradually: milliseconds, or settings. */
export type Transitions = Readonly<Record<string, number | TransitionSettings | null | undefined>>;

/** The settings for a prop, or null if it changes at once. */
export function settingsOf(transitions: unknown, name: string): TransitionSettings | null {
  const entry = (transitions as Transitions | null | undefined)?.[name] ?? 0;
  const settings = typeof entry === 'object' ? entry : {duration: entry};
  if (Number.isFinite(settings.duration)) return settings.duration > 0 ? settings : null;
  throw new TypeError(
    `transitions.${name} must be milliseconds or {duration}, not ${describe(entry)}`
  );
}

/** One run from 0 to 1, in a map's tweens. */
export class Transition {
  /** The share of the way. An easing may overshoot. */
  share = 0;
  isOver = false;
  readonly #tween: Tween;
  readonly #settings: TransitionSettings;

  /** `onStep` is called whenever `share` has changed, the last time with `isOver`. */
  constructor(tweens: Group, settings: TransitionSettings, onStep: () => void) {
    this.#settings = settings;
    this.#tween = new Tween({})
      .to({}, settings.duration)
      .onUpdate((_, elapsed) => {
        this.isOver = elapsed >= 1;
        this.share = this.isOver ? 1 : (attempt(() => settings.easing?.(elapsed)) ?? elapsed);
        onStep();
      })
      .onComplete(() => {
        this.#tween.remove();
        attempt(() => settings.onEnd?.());
      });
    tweens.add(this.#tween.start());
    attempt(() => settings.onStart?.());
  }

  stop(): void {
    if (this.isOver) return;
    this.isOver = true;
    this.#tween.stop().remove();
    attempt(() => this.#settings.onInterrupt?.());
  }
}

/** Calls the user's code. A fault in it must not leave rows half way, or a change half made. */
function attempt<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch (thrown) {
    console.error(thrown);
    return undefined;
  }
}
