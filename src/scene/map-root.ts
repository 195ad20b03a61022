import type {Group as TweenGroup} from '@tweenjs/tween.js';
import {Matrix4, Vector3, type Object3D, type Object3DEventMap, type WebGLRenderer} from 'three';
import {describe} from '../describe.ts';
import {wrapLongitude, type Position} from '../geo/coordinates.ts';
import {loadProjection} from '../geo/crs.ts';
import {
  createPlane,
  EQUIRECTANGULAR,
  needsDefinition,
  type MapPlane,
  type ProjectionOption
} from '../geo/projection.ts';
import {Lens, type View} from '../view/lens.ts';
import {ChangeNotifier} from './change-notifier.ts';
import type {LayerError} from './layer-error.ts';
import {LayerGroup, type LayerGroupOptions} from './layer-group.ts';
import {MapTweens} from './map-tweens.ts';
import {withinFrame, type NodeChange} from './tree.ts';

export interface MapRootOptions extends LayerGroupOptions {
  /** The `[longitude, latitude]` at the local frame's zero. Default: `[0, 0]`. */
  origin?: Position;
  /** Default: `'mercator'`, which is Web Mercator. */
  projection?: ProjectionOption;
  /** Whether the world is drawn again to the east and west. Default: false. */
  repeat?: boolean;
}

export interface MapRootEventMap extends Object3DEventMap {
  /** A redraw is needed. */
  change: object;
  /** The definition of a `projection` that was given as a code has loaded. */
  ready: object;
  /** A layer with no `onError` of its own has failed. */
  error: {error: LayerError};
  /**
   * A group, layer or sublayer has changed, also one that is switched off or inside what is. A group
   * that is switched sends one event, and what it holds sends none. It comes in the middle of the
   * change: note it, and read the tree later. A `'problem'` has an `error`.
   */
  nodechange: {node: Object3D; change: NodeChange; error?: LayerError};
}

/**
 * The georeferenced root of a map: put it anywhere in any scene. Its local frame is x east, y up and
 * z south, in metres at its origin.
 */
export class MapRoot extends LayerGroup<MapRootEventMap> {
  readonly isMapRoot = true;
  readonly origin: readonly [number, number];
  readonly #tweens = new MapTweens(() => this.changes.send());
  /** Runs the map's fades and transitions, and any tween that you add. */
  readonly tweens: TweenGroup = this.#tweens;
  /** @internal The view that was last updated, which gives a Raycaster its sizes in pixels. */
  lastView: View | null = null;
  /** @internal The renderer of that view, until its viewport is disposed of. */
  lastRenderer: WebGLRenderer | null = null;
  /** @internal */
  readonly changes = new ChangeNotifier(() => this.dispatchEvent({type: 'change'}));
  #repeat = false;
  #projection: ProjectionOption;
  #plane = EQUIRECTANGULAR;
  readonly #planeToLocal = new Matrix4();
  readonly #center = new Vector3();
  #unitsPerMeter = 1;
  #loading: Promise<void> | null = null;
  #isAwaited = false;

  constructor({
    origin = [0, 0],
    projection = 'mercator',
    repeat = false,
    ...options
  }: MapRootOptions = {}) {
    super(options);
    this.origin = [origin[0], origin[1]];
    this.#projection = projection;
    this.#setPlane(this.isReady ? createPlane(projection, origin) : this.#plane);
    this.repeat = repeat;
    this.#load().catch((error: unknown) => this.#isAwaited || console.error(error));
  }

  /** The projected space that layers keep their data in. Until the map is ready, it is degrees. */
  get plane(): MapPlane {
    return this.#plane;
  }

  /** False while the definition of a `projection` that was given as a code has not loaded. */
  get isReady(): boolean {
    return !needsDefinition(this.#projection);
  }

  /** Resolves once the map is ready. Rejects if the code is unknown, or its definition won't load. */
  whenReady(): Promise<void> {
    this.#isAwaited = true;
    return this.#load();
  }

  /** @internal All that goes between the plane and the scene or the screen comes by here. */
  get planeToLocal(): Matrix4 {
    this.#checkReady();
    return this.#planeToLocal;
  }

  /** Whether the world is drawn again to the east and west. It takes a Mercator or equirectangular map. */
  get repeat(): boolean {
    return this.#repeat;
  }

  set repeat(repeat: boolean) {
    if (repeat && !(this.isReady && this.plane.isCylindrical)) {
      const code = this.isReady ? this.plane.code : this.#projection;
      throw new RangeError(
        `repeat takes the projection 'mercator' or 'equirectangular', not ${describe(code)}`
      );
    }
    if (Boolean(repeat) === this.#repeat) return;
    this.#repeat = Boolean(repeat);
    this.changes.send();
  }

  /** @internal What to add to an x of the plane, for its copy that is nearest to the middle of a view. */
  shiftTowards(x: number, view = this.lastView): number {
    if (!this.#repeat || !view) return 0;
    const {worldSize} = this.plane;
    return worldSize * Math.round((Lens.of(view, this.matrixWorld, this).centerX - x) / worldSize);
  }

  /** @internal The `[longitude, latitude]` of a point of the plane: within ±180 on a repeated world. */
  coordinateOf(point: Vector3): [number, number] {
    const [longitude, latitude] = this.plane.unproject(point);
    return [this.#repeat ? wrapLongitude(longitude) : longitude, latitude];
  }

  /** Where a position is in the map's local frame. */
  toLocal(position: Position, target = new Vector3()): Vector3 {
    this.#checkReady();
    if (!this.plane.project(position, target)) {
      throw new RangeError(`Expected [longitude, latitude, metres?], not ${describe(position)}`);
    }
    return target.sub(this.#center).divideScalar(this.#unitsPerMeter);
  }

  /** The `[longitude, latitude, metres]` of a point in the map's local frame. */
  toLngLat(local: Vector3): [number, number, number] {
    this.#checkReady();
    return this.plane.unproject(this.#center.clone().addScaledVector(local, this.#unitsPerMeter));
  }

  /** @internal Advances the tweens for the frame being prepared. */
  advanceTweens(): void {
    withinFrame(this, () => this.#tweens.advance());
  }

  /** @internal */
  get isAnimating(): boolean {
    return this.tweens.getAll().some(tween => tween.isPlaying() && !tween.isPaused());
  }

  override clone(recursive?: boolean): this {
    const Class = this.constructor as new (options: MapRootOptions) => this;
    return new Class({
      origin: this.origin,
      projection: this.#projection,
      repeat: this.#repeat
    }).copy(this, recursive);
  }

  override dispose(): void {
    super.dispose();
    this.tweens.removeAll();
    this.changes.dispose();
  }

  #setPlane(plane: MapPlane): void {
    if (!plane.project(this.origin, this.#center)) {
      throw new RangeError(`origin must be [longitude, latitude], not ${describe(this.origin)}`);
    }
    this.#plane = plane;
    this.#unitsPerMeter = plane.unitsPerMeter(this.#center.z);
    const scale = 1 / this.#unitsPerMeter;
    this.#planeToLocal
      .makeScale(scale, scale, scale)
      .setPosition(this.#center.clone().multiplyScalar(-scale));
  }

  async #load(): Promise<void> {
    if (!needsDefinition(this.#projection)) return;
    await (this.#loading ??= loadProjection(this.#projection)
      .then(projection => {
        this.#setPlane(createPlane(projection, this.origin));
        this.#projection = projection;
        this.dispatchEvent({type: 'ready'});
        this.changes.send();
      })
      .finally(() => (this.#loading = null)));
  }

  #checkReady(): void {
    if (this.isReady) return;
    throw new Error(
      `projection ${describe(this.#projection)} has not loaded: await map.whenReady()`
    );
  }
}
