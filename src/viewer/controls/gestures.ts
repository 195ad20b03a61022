import {MathUtils, Vector2} from 'three';
import type {Pixel} from '../../geo/coordinates.ts';
import {prefersReducedMotion, type CameraDriver} from '../camera-driver.ts';
import {shortTurn} from '../../view/view-state.ts';
import {grab, holding} from './steering.ts';

/** What some pointers do to a view for as long as they are down. */
export interface Gesture {
  move(pixels: Pixel[], time: number): void;
  /** The last pointer was lifted. */
  release?(time: number): void;
}

const DEGREES_PER_PIXEL = 0.4;

/** Milliseconds of a pan that its speed is taken over, and that it may rest before the release. */
const SPEED_WINDOW = 100;
const MAX_REST = 50;
/** In pixels a millisecond. */
const MIN_SPEED = 0.25;
const MAX_SPEED = 2.5;
const GLIDE_DURATION = 600;

/** Holds the ground under the pointer. With `inertia`, a quick release glides on. */
export function pan(driver: CameraDriver, start: Pixel, inertia: boolean): Gesture {
  const ground = grab(driver, start);
  let samples: {pixel: Vector2; time: number}[] = [];
  return {
    move([pixel], time) {
      samples = samples.filter(sample => time - sample.time < SPEED_WINDOW);
      samples.push({pixel: new Vector2(...pixel), time});
      driver.jump(holding(driver, ground, pixel));
    },
    release(time) {
      const [first, last] = [samples.at(0), samples.at(-1)];
      if (!inertia || !first || !last || time - last.time > MAX_REST || prefersReducedMotion())
        return;
      // Less than two frames of it is a slip of the hand, or a script.
      if (last.time - first.time < 30) return;
      const speed = last.pixel
        .clone()
        .sub(first.pixel)
        .divideScalar(last.time - first.time);
      if (speed.length() < MIN_SPEED) return;
      // A cubic ease starts at three times its mean speed.
      const end = speed
        .clampLength(0, MAX_SPEED)
        .multiplyScalar(GLIDE_DURATION / 3)
        .add(last.pixel);
      // The view may have come round the world since `ground` was grabbed.
      const held = grab(driver, last.pixel.toArray());
      driver.glide(holding(driver, held, end.toArray()), GLIDE_DURATION);
    }
  };
}

/** Turns with moves across, and tilts with moves up and down. */
export function turn(driver: CameraDriver, start: Pixel): Gesture {
  let last = start;
  return {
    move([pixel]) {
      const {bearing, pitch} = driver.state;
      driver.jump({
        bearing: bearing + (pixel[0] - last[0]) * DEGREES_PER_PIXEL,
        pitch: pitch - (pixel[1] - last[1]) * DEGREES_PER_PIXEL
      });
      last = pixel;
    }
  };
}

/** Pixels that both fingers, or one alone, must move before it is clear what they mean. */
const BOTH_MOVED = 4;
const ONE_MOVED = 24;

/** Two fingers pinch and twist, or, side by side and moving up or down together, tilt. */
export function twoFingers(
  driver: CameraDriver,
  starts: Pixel[],
  can: {zoom: boolean; rotate: boolean}
): Gesture {
  const measure = ([a, b]: Pixel[]): {middle: Pixel; span: Vector2} => ({
    middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2],
    span: new Vector2(b[0] - a[0], b[1] - a[1])
  });
  const first = measure(starts);
  const from = driver.state;
  const ground = grab(driver, first.middle);
  let mode: 'pinch' | 'tilt' | null = null;
  let twist = 0;

  const decide = (pixels: Pixel[]): typeof mode => {
    const moves = pixels.map(
      ([x, y], finger) => new Vector2(x - starts[finger][0], y - starts[finger][1])
    );
    const lengths = moves.map(move => move.length());
    if (Math.min(...lengths) < BOTH_MOVED) return Math.max(...lengths) > ONE_MOVED ? 'pinch' : null;
    const isSideBySide = Math.abs(first.span.x) > Math.abs(first.span.y);
    const isUpright =
      moves.every(({x, y}) => Math.abs(y) > 2 * Math.abs(x)) && moves[0].y * moves[1].y > 0;
    return can.rotate && isSideBySide && isUpright ? 'tilt' : 'pinch';
  };

  return {
    move(pixels) {
      const {middle, span} = measure(pixels);
      mode ??= decide(pixels);
      if (mode === 'tilt')
        driver.jump({pitch: from.pitch - (middle[1] - first.middle[1]) * DEGREES_PER_PIXEL});
      if (mode !== 'pinch' || span.length() * first.span.length() === 0) return;
      twist += shortTurn(MathUtils.radToDeg(span.angle() - first.span.angle()) - twist);
      // No pinch is free of twist, so a slight one is ignored, and a larger one caught up with.
      const bearing = from.bearing - twist * MathUtils.smoothstep(Math.abs(twist), 6, 20);
      const zoom = from.zoom + Math.log2(span.length() / first.span.length());
      driver.jump(
        holding(driver, ground, middle, {...(can.zoom && {zoom}), ...(can.rotate && {bearing})})
      );
    }
  };
}
