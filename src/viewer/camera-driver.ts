import {Easing} from '@tweenjs/tween.js';
import {PerspectiveCamera} from 'three';
import {longitudeNear, wrapLongitude} from '../geo/coordinates.ts';
import type {MapPlane} from '../geo/projection.ts';
import {shallowEqual} from '../props/prop-change.ts';
import type {MapRoot} from '../scene/map-root.ts';
import {middleOf} from './longitude-range.ts';
import {placeCamera, type Size} from './view-camera.ts';
import {constrain, resolveLimits, type ViewLimits} from './view-limits.ts';
import {easePath, flightPath, type ViewPath} from './view-paths.ts';
import {changeViewState, DEFAULT_VIEW_STATE, type ViewState} from '../view/view-state.ts';

export interface DriverListener {
  /** Hears of a change before it is made, and may return another view state to go to. */
  review(viewState: ViewState, oldViewState: ViewState): Partial<ViewState> | void;
  requestFrame(): void;
  /** A drag or a motion is over, and none follows. */
  onRest?(): void;
}

interface Motion {
  path: ViewPath;
  target: ViewState;
  start: number;
  easing: (share: number) => number;
  finish: (hasArrived: boolean) => void;
}

/** One view's state and camera: its limits, its jumps and its motions. */
export class CameraDriver {
  readonly camera = new PerspectiveCamera();
  readonly map: MapRoot;
  state = DEFAULT_VIEW_STATE;
  size: Size = {width: 0, height: 0};
  limits: Required<ViewLimits>;
  readonly #listener: DriverListener;
  #motion: Motion | null = null;
  #stops = 0;

  constructor(map: MapRoot, listener: DriverListener) {
    this.map = map;
    this.#listener = listener;
    this.limits = resolveLimits({}, this.size, this.plane);
  }

  get plane(): MapPlane {
    return this.map.plane;
  }

  /** Where the view is heading: the state that a further key press builds on. */
  get target(): ViewState {
    return this.#motion?.target ?? this.state;
  }

  configure(size: Size, limits: ViewLimits): void {
    // What `maxBounds` allows depends on the projection.
    const known = this.map.isReady ? limits : {...limits, maxBounds: null};
    this.limits = resolveLimits(known, size, this.plane);
    this.size = size;
    placeCamera(this.camera, this.state, size, this.map);
    this.set({});
  }

  /** The view that a change comes to, within the limits. */
  resolve(change: Partial<ViewState>): ViewState {
    const {map, plane, limits} = this;
    const wraps = map.repeat && Number.isFinite(change.longitude);
    const given = wraps ? {...change, longitude: wrapLongitude(change.longitude ?? 0)} : change;
    const state = changeViewState(this.state, given, plane);
    // It is held within the copy of `maxBounds` that is nearest.
    const near = longitudeNear(state.longitude, middleOf(limits.maxBounds, map) ?? state.longitude);
    const held = constrain({...state, longitude: near}, limits, this.size, plane);
    const longitude =
      held.longitude === near ? state.longitude : held.longitude + (state.longitude - near);
    const isOff = map.repeat || (plane.geographic && Math.abs(longitude) > 360.001);
    return Object.freeze({...held, longitude: isOff ? wrapLongitude(longitude) : longitude});
  }

  /** Changes the view, and tells no one. A motion goes on. */
  set(change: Partial<ViewState>): void {
    const state = this.resolve(change);
    if (shallowEqual(state, this.state)) return;
    this.state = state;
    placeCamera(this.camera, state, this.size, this.map);
    this.#listener.requestFrame();
  }

  jump(change: Partial<ViewState>): void {
    const state = this.resolve(change);
    this.stop();
    this.#propose(state);
  }

  ease(change: Partial<ViewState>, duration?: number): Promise<boolean> {
    const target = this.resolve(change);
    const path = easePath(...this.#endsOfWay(target), this.plane);
    return this.#move(path, target, duration, Easing.Cubic.Out);
  }

  /** Eases the way that input has pushed it, even if that is the long way round the world. */
  glide(state: ViewState, duration?: number): void {
    const target = this.resolve(state);
    const isFree = this.map.repeat && !this.limits.maxBounds;
    const [from, to] = isFree ? [this.state, state] : this.#endsOfWay(target);
    void this.#move(easePath(from, to, this.plane), target, duration, Easing.Cubic.Out);
  }

  fly(change: Partial<ViewState>, duration?: number): Promise<boolean> {
    const target = this.resolve(change);
    const path = flightPath(...this.#endsOfWay(target), this.size, this.plane);
    return this.#move(path, target, duration, Easing.Quadratic.InOut);
  }

  /** Waits for the map to be ready. Resolves to false if a jump or a motion has come meanwhile. */
  async waitForMap(): Promise<boolean> {
    this.stop();
    const stops = this.#stops;
    await this.map.whenReady();
    return stops === this.#stops;
  }

  /** Leaves a motion where it is. */
  stop(): void {
    this.#stops++;
    this.#end(false);
  }

  /** Moves on to where a motion is at this frame. Returns whether it needs another. */
  advance(): boolean {
    const motion = this.#motion;
    if (!motion) return false;
    const share = (performance.now() - motion.start) / motion.path.duration;
    if (share >= 1) this.#end(true);
    this.#propose(this.resolve(share >= 1 ? motion.target : motion.path.at(motion.easing(share))));
    this.rest();
    return this.#motion !== null;
  }

  /** Says that the view stays where it is, unless a motion carries it on. */
  rest(): void {
    if (!this.#motion) this.#listener.onRest?.();
  }

  /** On a repeated world: the short way, or the way that keeps within `maxBounds`. */
  #endsOfWay(target: ViewState): [ViewState, ViewState] {
    const {state, map, limits} = this;
    if (!map.repeat) return [state, target];
    const middle = middleOf(limits.maxBounds, map) ?? state.longitude;
    const near = (end: ViewState): ViewState => ({
      ...end,
      longitude: longitudeNear(end.longitude, middle)
    });
    return [near(state), near(target)];
  }

  #move(
    path: ViewPath,
    target: ViewState,
    duration = path.duration,
    easing: Motion['easing']
  ): Promise<boolean> {
    if (!(duration > 0) || prefersReducedMotion()) {
      this.jump(target);
      return Promise.resolve(true);
    }
    this.stop();
    this.#listener.requestFrame();
    return new Promise(finish => {
      this.#motion = {path: {...path, duration}, target, start: performance.now(), easing, finish};
    });
  }

  #end(hasArrived: boolean): void {
    this.#motion?.finish(hasArrived);
    this.#motion = null;
  }

  #propose(state: ViewState): void {
    const old = this.state;
    if (shallowEqual(state, old)) return;
    // Set first, so that the listener can project with the new view.
    this.set(state);
    const instead = this.#listener.review(this.state, old);
    if (typeof instead === 'object' && instead) this.set(instead);
  }
}

export function prefersReducedMotion(): boolean {
  return matchMedia('(prefers-reduced-motion: reduce)').matches;
}
