import {Easing, Tween} from '@tweenjs/tween.js';
import {MathUtils, type Object3D} from 'three';
import {describe} from '../describe.ts';
import {announce, mapOf, requestFrame} from './tree.ts';

export const DEFAULT_FADE = 300;

/** The opacity of a group or layer, and its fades. */
export class Fader {
  readonly #node: Object3D;
  #opacity = 1;
  /** What `fadeIn` goes back to. */
  #resting = 1;
  #interrupt: (() => void) | null = null;

  constructor(node: Object3D) {
    this.#node = node;
  }

  get opacity(): number {
    return this.#opacity;
  }

  set opacity(opacity: number) {
    this.#resting = checkOpacity(opacity);
    this.stop();
    this.#show(this.#resting);
  }

  async fadeTo(opacity: number, duration: number): Promise<void> {
    this.#resting = checkOpacity(opacity);
    await this.#run(this.#resting, duration);
  }

  fadeIn(duration: number): Promise<void> {
    if (!this.#node.visible) this.#show(0);
    this.#node.visible = true;
    return this.fadeTo(this.#resting || 1, duration);
  }

  fadeOut(duration: number): Promise<void> {
    return this.#run(0, duration, () => {
      this.#node.visible = false;
      // So that a plain `visible = true` shows it again.
      this.#show(this.#resting);
    });
  }

  /** Leaves a running fade where it is, and resolves its promise. */
  stop(): void {
    this.#interrupt?.();
  }

  #show(opacity: number): void {
    if (opacity === this.#opacity) return;
    this.#opacity = opacity;
    requestFrame(this.#node);
    announce(this.#node, 'opacity');
  }

  #run(opacity: number, duration: number, onEnd?: () => void): Promise<void> {
    this.stop();
    const tweens = mapOf(this.#node)?.tweens;
    if (!tweens || !(duration > 0)) {
      this.#show(opacity);
      onEnd?.();
      return Promise.resolve();
    }
    return new Promise(resolve => {
      const finish = (): void => {
        this.#interrupt = null;
        tweens.remove(tween);
        resolve();
      };
      const tween = new Tween({opacity: this.#opacity})
        .to({opacity}, duration)
        .easing(Easing.Quadratic.InOut)
        .onUpdate(state => this.#show(state.opacity))
        .onComplete(() => {
          this.#show(opacity);
          onEnd?.();
          finish();
        });
      this.#interrupt = finish;
      tweens.add(tween.start());
    });
  }
}

function checkOpacity(opacity: number): number {
  if (!Number.isFinite(opacity)) {
    throw new TypeError(`opacity must be a number from 0 to 1, not ${describe(opacity)}`);
  }
  return MathUtils.clamp(opacity, 0, 1);
}
