import {Vector3} from 'three';
import {splitNumber} from '../columns/precise-column.ts';
import type {Lens} from '../view/lens.ts';

const cache = new WeakMap<Lens, [string, unknown][]>();

/** The uniforms that `glsl.ts` declares for the view, by name. */
export function lensUniforms(lens: Lens): [string, unknown][] {
  let uniforms = cache.get(lens);
  if (!uniforms) cache.set(lens, (uniforms = Object.entries(compute(lens))));
  return uniforms;
}

function compute(lens: Lens): Record<string, unknown> {
  const {anchor, plane, rect, rowDepth, isPerspective, flip} = lens;
  const [highX, lowX] = splitNumber(anchor.x);
  const [highZ, lowZ] = splitNumber(anchor.z);
  const viewScale = new Vector3(rowDepth.x, rowDepth.y, rowDepth.z).length();
  return {
    pixelRatio: lens.pixelRatio,
    strataToClip: lens.toClip,
    strataClipToView: lens.fromClipToView,
    strataViewToScene: lens.fromViewToScene,
    strataEye: [highX, highZ, lowX, lowZ],
    // A little beyond the near plane, so that rounding does not put a clipped end before it.
    strataPlane: [anchor.y, plane.scale, plane.stretch, lens.near + Math.abs(lens.near) / 1e3],
    strataScreen: [
      (2 * flip) / rect.width,
      (-2 * flip) / rect.height,
      lens.pixelSize,
      isPerspective ? lens.near : 1
    ],
    strataDepth: rowDepth,
    strataTilt: isPerspective ? [viewScale, 0] : [0, Math.abs(rowDepth.y) / viewScale]
  };
}
