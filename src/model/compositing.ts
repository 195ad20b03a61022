import {describe} from '../describe.ts';
import {ownerOf, STATE, type AnyLayer} from '../scene/any-layer.ts';
import type {ProgramSpec} from './program-spec.ts';

/** `depthTest` and `blending`, as set on a layer or on a composite that it is in. Throws for a bad value. */
export function compositingOf(start: AnyLayer): Pick<ProgramSpec, 'depthTest' | 'isAdditive'> {
  const result = {depthTest: true, isAdditive: false};
  for (let layer: AnyLayer | null = start; layer; layer = ownerOf(layer)) {
    const {props, defaults} = layer[STATE];
    result.depthTest &&= props.depthTest !== false;
    result.isAdditive ||= props.blending === 'additive';
    // A class with a default of its own has its own meaning for the name.
    if (
      defaults.blending !== 'normal' ||
      props.blending === 'normal' ||
      props.blending === 'additive'
    )
      continue;
    throw new TypeError(`blending must be 'normal' or 'additive', not ${describe(props.blending)}`);
  }
  return result;
}
