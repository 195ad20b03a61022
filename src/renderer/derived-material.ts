import {Material} from 'three';

/**
 * A material that inherits from another, and so shows each later change to it, but for the members of
 * `own`. All that the renderer writes or keeps is its own too.
 */
export function deriveMaterial(base: Material, ...own: object[]): Material {
  const identity = {
    id: (new Material() as Material & {id: number}).id,
    version: 0,
    _listeners: undefined
  };
  const members = [identity, ...own].flatMap(each =>
    Object.entries(Object.getOwnPropertyDescriptors(each))
  );
  return Object.create(base, Object.fromEntries(members)) as Material;
}
