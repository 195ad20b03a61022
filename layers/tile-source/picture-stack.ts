import {Tween, type Group} from '@tweenjs/tween.js';
import {overlap} from './box.ts';
import type {Sheet} from './mosaic.ts';
import type {Picture} from './picture-store.ts';

export interface PictureSheet extends Sheet {
  readonly picture: Picture;
  fade?: Tween;
}

/** Pictures of earlier views that are kept, to stand in for those that are on their way. */
const MAX_STAND_INS = 200;

/** The pictures of one view, from top to bottom: those that it wants, over those that it had. */
export class PictureStack {
  sheets: readonly PictureSheet[] = [];
  /** From fine to coarse. */
  wanted: readonly Picture[] = [];
  /** Counts up when `sheets` changes, or one of them has faded in. */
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
    return this.#content !== null && this.isLoaded && this.sheets.every(sheet => sheet.blend === 1);
  }

  want(pictures: readonly Picture[], content: string): void {
    this.wanted = [...pictures].sort((a, b) => a.resolution - b.resolution);
    this.#movedAt = content === this.#content ? performance.now() : null;
    this.#content = content;
    // Only two images are mixed at a time, so what is to be replaced must be solid.
    for (const sheet of this.sheets) if (!pictures.includes(sheet.picture)) this.#endFade(sheet);
  }

  /** Wants nothing until the next `want`, and keeps what it shows. */
  abandon(): void {
    this.wanted = [];
    this.#content = null;
  }

  /** Takes in what has arrived, and drops what is freed or out of date. */
  update(fadeDuration: number): void {
    const older = new Map(this.sheets.map(sheet => [sheet.picture, sheet]));
    // A fade softens a late change. Where a quick reply follows a move, it only prolongs the blur.
    const isPrompt = ({askedAt}: Picture): boolean =>
      this.#movedAt !== null && performance.now() - Math.max(this.#movedAt, askedAt) < fadeDuration;
    const top: PictureSheet[] = [];
    const awaited: Picture[] = [];
    for (const picture of this.wanted) {
      if (picture.state === 'loading') awaited.push(picture);
      if (picture.state !== 'ready') continue;
      const sheet = older.get(picture);
      // A far, coarse picture must not blur the near ground while the sharp one is on its way.
      const wouldBlur = (finer: Picture): boolean =>
        finer.resolution < 0.99 * picture.resolution && overlap(finer.core, picture.core) !== null;
      if (!sheet && this.sheets.length > 0 && awaited.some(wouldBlur)) continue;
      top.push(sheet ?? this.#fadeIn(picture, isPrompt(picture) ? 0 : fadeDuration));
      older.delete(picture);
    }
    const isDone = this.#content !== null && this.isLoaded && top.every(sheet => sheet.blend === 1);
    const standsIn = ({picture}: PictureSheet): boolean =>
      picture.state === 'ready' &&
      (!isDone || (picture.content === this.#content && this.wanted.length > 0));
    const sheets = [...top, ...[...older.values()].filter(standsIn).slice(0, MAX_STAND_INS)];
    if (sheets.length !== this.sheets.length || sheets.some((s, at) => s !== this.sheets[at])) {
      this.sheets = sheets;
      this.revision++;
    }
  }

  clear(): void {
    for (const sheet of this.sheets) this.#endFade(sheet);
    this.sheets = [];
    this.revision++;
  }

  #fadeIn(picture: Picture, duration: number): PictureSheet {
    const sheet: PictureSheet = {picture, core: picture.core, blend: duration > 0 ? 0 : 1};
    if (duration > 0) {
      sheet.fade = new Tween(sheet).to({blend: 1}, duration).onComplete(() => this.#endFade(sheet));
      this.#tweens.add(sheet.fade.start());
    }
    return sheet;
  }

  #endFade(sheet: PictureSheet): void {
    if (!sheet.fade) return;
    this.#tweens.remove(sheet.fade.stop());
    sheet.fade = undefined;
    sheet.blend = 1;
    this.revision++;
  }
}
