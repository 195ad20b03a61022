import {Tween, type Group} from '@tweenjs/tween.js';
import {overlap} from './box.ts';
import type {StackedImage} from './mosaic.ts';
import type {Picture} from './picture-store.ts';

export interface StackedPicture extends StackedImage {
  readonly picture: Picture;
  fade?: Tween;
}

/** Pictures of earlier views that are kept, to stand in for those that are on their way. */
const MAX_STAND_INS = 200;

/** The pictures of one view, from top to bottom: those that it wants, over those that it had. */
export class PictureStack {
  images: readonly StackedPicture[] = [];
  /** From fine to coarse. */
  wanted: readonly Picture[] = [];
  /** Counts up when `images` changes, or one of them has faded in. */
  revision = 0;
  readonly #tweens: Group;
  /** The key of the imagery that it wants, or null while it has no wish. */
  #content: string | null = null;
  /** When it came to want the same imagery as before, for another view. */
  #movedAt: number | null = null;

  constructor(tweens: Group) {
    this.#tweens = tweens;
  }

  /** Whether all that it wants has arrived or failed. */
  get isLoaded(): boolean {
    return this.wanted.every(({state}) => state !== 'loading');
  }

  get isSettled(): boolean {
    return this.#content !== null && this.isLoaded && this.images.every(image => image.blend === 1);
  }

  want(pictures: readonly Picture[], content: string): void {
    this.widen(pictures);
    this.#movedAt = content === this.#content ? performance.now() : null;
    this.#content = content;
    // Only two images are mixed at a time, so what is to be replaced must be solid.
    for (const image of this.images) if (!pictures.includes(image.picture)) this.#endFade(image);
  }

  /** Wants these, among which are those that it has wanted, for the same view. */
  widen(pictures: readonly Picture[]): void {
    this.wanted = [...pictures].sort((a, b) => a.resolution - b.resolution);
  }

  /** Wants nothing until the next `want`, and keeps what it shows. */
  abandon(): void {
    this.wanted = [];
    this.#content = null;
  }

  /** Takes in what has arrived, and drops what is freed or out of date. */
  update(fadeDuration: number): void {
    const older = new Map(this.images.map(image => [image.picture, image]));
    // A fade softens a late change. Where a quick reply follows a move, it only prolongs the blur.
    const isPrompt = ({askedAt}: Picture): boolean =>
      this.#movedAt !== null && performance.now() - Math.max(this.#movedAt, askedAt) < fadeDuration;
    const top: StackedPicture[] = [];
    const awaited: Picture[] = [];
    for (const picture of this.wanted) {
      if (picture.state === 'loading') awaited.push(picture);
      if (picture.state !== 'ready') continue;
      const image = older.get(picture);
      // A far, coarse picture must not blur the near ground while the sharp one is on its way.
      const wouldBlur = (finer: Picture): boolean =>
        finer.resolution < 0.99 * picture.resolution && overlap(finer.core, picture.core) !== null;
      if (!image && this.images.length > 0 && awaited.some(wouldBlur)) continue;
      top.push(image ?? this.#fadeIn(picture, isPrompt(picture) ? 0 : fadeDuration));
      older.delete(picture);
    }
    const isDone = this.#content !== null && this.isLoaded && top.every(image => image.blend === 1);
    const standsIn = ({picture}: StackedPicture): boolean =>
      picture.state === 'ready' &&
      (!isDone || (picture.content === this.#content && this.wanted.length > 0));
    const images = [...top, ...[...older.values()].filter(standsIn).slice(0, MAX_STAND_INS)];
    if (images.length !== this.images.length || images.some((s, at) => s !== this.images[at])) {
      this.images = images;
      this.revision++;
    }
  }

  clear(): void {
    for (const image of this.images) this.#endFade(image);
    this.images = [];
    this.revision++;
  }

  #fadeIn(picture: Picture, duration: number): StackedPicture {
    const image: StackedPicture = {picture, core: picture.core, blend: duration > 0 ? 0 : 1};
    if (duration > 0) {
      image.fade = new Tween(image).to({blend: 1}, duration).onComplete(() => this.#endFade(image));
      this.#tweens.add(image.fade.start());
    }
    return image;
  }

  #endFade(image: StackedPicture): void {
    if (!image.fade) return;
    this.#tweens.remove(image.fade.stop());
    image.fade = undefined;
    image.blend = 1;
    this.revision++;
  }
}
