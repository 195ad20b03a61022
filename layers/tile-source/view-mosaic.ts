import {Vector3} from 'three';
import {LayerGroup, type Bounds, type LayerProps, type Viewport} from '../../src/index.ts';
import {contains, hasArea, overlap, subtract, widen, type Point} from './box.ts';
import type {Demand} from './demand.ts';
import {Ground} from './ground.ts';
import {layMosaic, type Patch} from './mosaic.ts';
import {PatchLayer} from './patch-layer.ts';
import {PictureStack, type StackedPicture} from './picture-stack.ts';
import type {Picture} from './picture-store.ts';
import type {Warp} from './warp.ts';
import {worldPartsIn} from './world-parts.ts';

/** The share of the view that is laid on each side of it, so that a small move needs no new mosaic. */
const MARGIN = 0.25;

const point = /* @__PURE__ */ new Vector3();

/** What a layer shows in one viewport. */
export class ViewMosaic {
  readonly group = new LayerGroup();
  readonly stack: PictureStack;

  readonly #viewport: Viewport;
  /** Reused, with their columns and materials. */
  readonly #layers: PatchLayer[] = [];
  #patches: Patch<StackedPicture>[] = [];
  #warp: Warp | null = null;
  #demand: Demand | null = null;
  /** What the patches were laid for. Far larger triangles than the view would lose precision. */
  #laid: {revision: number; window: Bounds; finest: number; repeat: boolean} | null = null;
  /** True while the pictures of another space stay, until all of the new ones are there. */
  #isChangingSpace = false;
  #isPickable: boolean | undefined;
  #isSqueezed = false;
  /** The viewport's revision that the pictures were chosen for, and when it was seen to have left it. */
  #chosen: {revision: number; leftAt?: number} = {revision: -1};

  constructor(viewport: Viewport) {
    this.#viewport = this.group.viewport = viewport;
    this.stack = new PictureStack(viewport.map.tweens);
  }

  /** The pictures that must not be freed. */
  get needed(): readonly Picture[] {
    const {isSettled} = this.stack;
    const drawn = isSettled ? [] : this.#patches.flatMap(({over, under}) => [over, under ?? over]);
    return [...(this.#demand?.all ?? []), ...drawn.map(image => image.picture)];
  }

  want(demand: Demand, content: string, warp: Warp): void {
    if (this.#warp && this.#warp.space.code !== warp.space.code) {
      this.stack.clear();
      this.#isChangingSpace = true;
    }
    if (warp !== this.#warp) this.#laid = null;
    this.#warp = warp;
    this.#chosen = {revision: this.#viewport.revision};
    this.#demand = demand;
    this.stack.want(demand.shown, content);
  }

  /** Follows up a picture that has arrived or failed. */
  advance(): void {
    if (this.#demand?.advance()) this.stack.widen(this.#demand.shown);
  }

  /** Wants nothing until the next `want`, and keeps what it shows. */
  abandon(): void {
    this.#demand = null;
    this.stack.abandon();
  }

  /** Milliseconds since the view left the one that its pictures were chosen for. */
  timeAdrift(): number {
    if (this.#chosen.revision === this.#viewport.revision) return 0;
    const now = performance.now();
    return now - (this.#chosen.leftAt ??= now);
  }

  /** Takes in the pictures that have arrived. */
  update(fadeDuration: number): void {
    this.stack.update(this.#isChangingSpace ? 0 : fadeDuration);
  }

  /** Gets the patches ready for a frame. Their one row is `props.data`'s. */
  show(props: Pick<LayerProps, 'data' | 'pickable'>): void {
    this.#isChangingSpace &&= !this.stack.isLoaded;
    if (this.#isChangingSpace || !this.#warp) return;
    const isSqueezed = !this.#warp.isIdentity || !isFromAbove(this.#viewport);
    const hasChanged =
      this.#lay(this.#warp) ||
      props.pickable !== this.#isPickable ||
      isSqueezed !== this.#isSqueezed;
    this.#isSqueezed = isSqueezed;
    this.#isPickable = props.pickable;
    if (!hasChanged && this.stack.isSettled) return;

    let count = 0;
    for (const {over, under, corners} of this.#patches) {
      const [top, bottom] = [over.picture.texture, under?.picture.texture];
      const either = top ?? bottom;
      if (!either) continue;
      const patchProps = {
        ...props,
        visible: true,
        corners,
        isSqueezed,
        over: either,
        under: bottom ?? either,
        overBounds: over.picture.bounds,
        underBounds: (under ?? over).picture.bounds,
        weights: [top ? over.blend : 0, bottom ? 1 - over.blend : 0] as [number, number]
      };
      if (count < this.#layers.length) this.#layers[count].setProps(patchProps);
      else this.group.add((this.#layers[count] = new PatchLayer(patchProps)));
      count++;
    }
    for (const layer of this.#layers.slice(count)) {
      if (layer.visible) layer.setProps({visible: false, pickable: false, corners: []});
    }
  }

  dispose(): void {
    this.stack.clear();
    this.group.dispose();
  }

  /** Lays the patches anew if they no longer fit the stack or the view. Returns whether it did. */
  #lay(warp: Warp): boolean {
    const viewport = this.#viewport;
    const {map} = viewport;
    const {bounds, finest, nearest} = Ground.of(viewport);
    const {revision, images} = this.stack;
    const laid = this.#laid;
    const fits = laid && contains(laid.window, bounds) && !(finest < laid.finest / 2);
    if (fits && laid.revision === revision && laid.repeat === map.repeat) return false;

    const window = widen(
      bounds,
      MARGIN * (bounds[2] - bounds[0]),
      MARGIN * (bounds[3] - bounds[1])
    );
    const boxes: Bounds[] = [];
    for (const {box, shift} of hasArea(bounds) ? worldPartsIn(window, nearest[0], map, warp) : []) {
      const seen = overlap([window[0] - shift, window[1], window[2] - shift, window[3]], box);
      const reached = seen && overlap(seen, warp.reach);
      const held = reached && overlap(warp.boxFromPlane(reached), warp.domain);
      // The engine draws each patch on every copy, so no ground may be laid twice.
      if (held) boxes.push(...boxes.reduce(without, [held]));
    }
    const pixelAt = ([x, y]: Point): number =>
      Math.max(finest, viewport.unitsPerPixel(point.set(x + map.shiftTowards(x), 0, -y)));
    this.#patches = boxes.flatMap(box => layMosaic(images, box, warp, pixelAt));
    this.#laid = {revision, window, finest, repeat: map.repeat};
    return true;
  }
}

function without(boxes: Bounds[], other: Bounds): Bounds[] {
  return boxes.flatMap(box => {
    const shared = overlap(box, other);
    return shared ? subtract(box, shared) : [box];
  });
}

/** Whether the ground faces the camera, to within some ten degrees. */
function isFromAbove({camera, map}: Viewport): boolean {
  const up = point.set(0, 1, 0).transformDirection(map.matrixWorld);
  return Math.abs(up.transformDirection(camera.matrixWorldInverse).z) > 0.98;
}
