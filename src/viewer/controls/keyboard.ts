import type {CameraDriver} from '../camera-driver.ts';
import type {ViewState} from '../../view/view-state.ts';
import {centerOf, grab, holding} from './steering.ts';

const PAN_PIXELS = 100;
const TURN_DEGREES = 15;
const TILT_DEGREES = 10;
const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1]
};
const ZOOMS: Partial<Record<string, number>> = {'+': 1, '=': 1, '-': -1, _: -1};

/** The view that a key asks for: arrows pan, Shift and arrows turn and tilt, + and - zoom. */
export function viewForKey(driver: CameraDriver, event: KeyboardEvent): ViewState | null {
  if (event.ctrlKey || event.metaKey || event.altKey) return null;
  const {target} = driver;
  const levels = ZOOMS[event.key];
  if (levels) return {...target, zoom: target.zoom + levels};

  const [across, down] = ARROWS[event.key] ?? [];
  if (across === undefined || down === undefined) return null;
  if (event.shiftKey) {
    return {
      ...target,
      bearing: target.bearing + across * TURN_DEGREES,
      pitch: target.pitch - down * TILT_DEGREES
    };
  }
  const [x, y] = centerOf(driver);
  const ground = grab(driver, [x + across * PAN_PIXELS, y + down * PAN_PIXELS], target);
  return holding(driver, ground, [x, y], target);
}
