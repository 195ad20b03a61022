import {MathUtils, Vector3} from 'three';
import {describe} from '../describe.ts';
import type {MapPlane} from '../geo/projection.ts';

/** Where a viewer looks. The world is 512 pixels wide at zoom 0. */
export interface ViewState {
  longitude: number;
  latitude: number;
  zoom: number;
  /** Degrees from straight down, 0 to 85. */
  pitch: number;
  /** The compass direction that is up, in degrees. */
  bearing: number;
}

export const DEFAULT_VIEW_STATE: ViewState = {
  longitude: 0,
  latitude: 0,
  zoom: 0,
  pitch: 0,
  bearing: 0
};

/** The same direction, within ±180 degrees. */
export function shortTurn(degrees: number): number {
  return Math.abs(degrees) > 180 ? MathUtils.euclideanModulo(degrees + 180, 360) - 180 : degrees;
}

/** Applies a change. Throws for values that are no view. */
export function changeViewState(
  state: ViewState,
  change: Partial<ViewState>,
  plane: MapPlane
): ViewState {
  const next = {...state};
  for (const name of Object.keys(state) as (keyof ViewState)[]) {
    const value = change[name] ?? state[name];
    if (!Number.isFinite(value)) {
      throw new TypeError(`viewState.${name} must be a finite number, not ${describe(value)}`);
    }
    next[name] = value;
  }
  if (!plane.project([next.longitude, next.latitude], new Vector3())) {
    throw new RangeError(
      `viewState: longitude ${next.longitude}, latitude ${next.latitude} is no place`
    );
  }
  return {...next, bearing: shortTurn(next.bearing)};
}
