import {
  AlwaysDepth,
  CustomBlending,
  LessEqualDepth,
  OneFactor,
  SrcAlphaFactor,
  type DepthModes,
  type Material
} from 'three';
import type {Depth, DepthRole} from '../model/depth.ts';
import type {ProgramSpec} from '../model/program-spec.ts';

/** One of the draws that put a range of elements on the screen. */
export interface Pass {
  /** What it sets on the material. */
  state: {colorWrite: boolean; depthWrite: boolean; depthFunc: DepthModes; polygonOffset: boolean};
  /** See `strataPass` in the shaders. */
  uniform: readonly [minAlpha: number, maxAlpha: number, isLifted: number, isFar: number];
}

const VISIBLE = 1 / 1024;
/** What rounds to 255. */
const OPAQUE = 0.998;

function pass(
  writes: 'color' | 'depth' | 'both',
  {minAlpha = -1, maxAlpha = 1e9, isFar = false, isForced = false} = {}
): Pass {
  // What writes no depth is lifted a little, and so never fights with a surface that it lies on.
  const isLifted = writes === 'color' && !isFar;
  return {
    state: {
      colorWrite: writes !== 'depth',
      depthWrite: writes !== 'color',
      depthFunc: isForced ? AlwaysDepth : LessEqualDepth,
      polygonOffset: isLifted
    },
    uniform: [minAlpha, maxAlpha, Number(isLifted), Number(isFar)]
  };
}

/** In order, over all that has not hidden it. */
export const PAINT = /* @__PURE__ */ pass('color');
/** Before raised elements are painted, so that level ones keep their order and do not fight. */
const OPAQUE_DEPTH = /* @__PURE__ */ pass('depth', {minAlpha: OPAQUE});
/** What is fainter does better to be painted after the host's water than to cut a hole in it. */
export const FAINT = 0.49;
/** After the whole map, so that the host's water does not cover a thin or translucent line above it. */
export const LATE_DEPTH = /* @__PURE__ */ pass('depth', {minAlpha: FAINT});
export const SOLID = /* @__PURE__ */ pass('both', {minAlpha: VISIBLE});
const SOLID_OPAQUE = /* @__PURE__ */ pass('both', {minAlpha: OPAQUE});
const SOLID_TRANSLUCENT = /* @__PURE__ */ pass('both', {minAlpha: VISIBLE, maxAlpha: OPAQUE});
/** Clears the depth behind bodies with `depthTest: false`, whose own faces must still hide each other. */
export const CLEAR_DEPTH = /* @__PURE__ */ pass('depth', {
  minAlpha: VISIBLE,
  isFar: true,
  isForced: true
});
/** For the ids of what has alpha 0: only where nothing that hides has been drawn. */
const BEHIND_ALL = /* @__PURE__ */ pass('color', {isFar: true});

/** The same in every version of three, which its `AdditiveBlending` is not. */
export const ADDITIVE = {
  blending: CustomBlending,
  blendSrc: SrcAlphaFactor,
  blendDst: OneFactor,
  blendSrcAlpha: OneFactor,
  blendDstAlpha: OneFactor
};

/** Sets a stand-in up for a pass. Where the pass and the layer ask for nothing, its stock material counts. */
export function applyToStandIn(
  material: Material,
  pass: Pass,
  {depthTest, isAdditive}: ProgramSpec
): void {
  for (const name in {depthTest, ...pass.state, ...ADDITIVE})
    Reflect.deleteProperty(material, name);
  if (pass === CLEAR_DEPTH) Object.assign(material, pass.state);
  else if (isAdditive) Object.assign(material, ADDITIVE, {depthTest, depthWrite: false});
}

/** The passes for a layer's colours: for its raised elements, or for the others. */
export function colorPasses(
  depth: Depth,
  {isRaised, isAdditive, opacity}: {isRaised: boolean; isAdditive: boolean; opacity: number}
): Pass[] {
  if (isAdditive) return [PAINT];
  if (isRaised) return opacity < OPAQUE ? [PAINT] : [OPAQUE_DEPTH, PAINT];
  if (!depth.isSolid) return [PAINT];
  const isMixed = depth.isMixed && opacity >= OPAQUE;
  const passes = isMixed ? [SOLID_OPAQUE, SOLID_TRANSLUCENT] : [SOLID];
  return depth.isTested ? passes : [CLEAR_DEPTH, ...passes];
}

/** The passes for the ids of some elements. There, all that is not discarded is opaque. */
export function idPasses(depth: Depth, role: DepthRole): Pass[] {
  if (role === 'painted') return [PAINT];
  if (role === 'clear') return [BEHIND_ALL];
  if (!depth.isSolid) return [OPAQUE_DEPTH, PAINT];
  return depth.isTested ? [SOLID] : [CLEAR_DEPTH, SOLID];
}
