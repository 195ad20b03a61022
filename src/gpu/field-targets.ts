import {NearestFilter, RedFormat, RGBAFormat} from 'three';
import {Vector2, WebGLRenderTarget, type WebGLRenderer} from 'three';
import type {Field} from '../model/layer-definition.ts';
import {backendOf} from '../renderer/backend.ts';
import type {Lens} from '../view/lens.ts';
import {PEAK_BLOCK} from './field-glsl.ts';

/** The sums of a field for one view, and ever smaller targets down to the one texel of its peak. */
export class FieldTargets {
  levels: WebGLRenderTarget[] = [];
  /** How much of the first level the view takes, in its middle. */
  readonly viewShare = new Vector2();
  /** How far that level reaches beyond the view, at most, in CSS pixels. */
  margin = 0;
  #layout = '';

  /** With `isTinted`, there is room for the sums of highlighted and selected rows. */
  fit(renderer: WebGLRenderer, lens: Lens, field: Field, isTinted: boolean): void {
    const {maxTextureSize, sumType: type} = backendOf(renderer);
    if (!type)
      throw new Error('this device has no float targets to sum in (EXT_color_buffer_float)');
    const {rect, pixelRatio} = lens;
    const {cellPixels = 0, marginPixels = 0} = field;
    const view = new Vector2(rect.width, rect.height).multiplyScalar(pixelRatio).round();
    const longest = Math.max(view.x, view.y) + 2 * marginPixels * pixelRatio;
    const cell = Math.max(
      Math.floor(cellPixels * pixelRatio),
      Math.ceil(longest / (maxTextureSize - 8))
    );
    // One more all round, to interpolate towards.
    const border = Math.ceil((marginPixels * pixelRatio) / cell) + 1;
    const size = view
      .clone()
      .divideScalar(cell)
      .ceil()
      .addScalar(2 * border);
    this.viewShare.copy(view).divide(size).divideScalar(cell);
    this.margin = ((border + 1) * cell) / pixelRatio;

    const layout = [size.x, size.y, type, isTinted].join();
    if (layout === this.#layout) return;
    this.dispose();
    this.#layout = layout;
    const options = {type, depthBuffer: false, minFilter: NearestFilter, magFilter: NearestFilter};
    const format = isTinted ? RGBAFormat : RedFormat;
    this.levels.push(new WebGLRenderTarget(size.x, size.y, {...options, format}));
    while (size.x * size.y > 1) {
      size.divideScalar(PEAK_BLOCK).ceil();
      this.levels.push(new WebGLRenderTarget(size.x, size.y, {...options, format: RedFormat}));
    }
  }

  dispose(): void {
    for (const level of this.levels) level.dispose();
    this.levels = [];
    this.#layout = '';
  }
}
