import {Material} from 'three';

/**
 * A material that inherits from another, and so shows each later change to it, but for the members of
 * `own`. All that the renderer writes or keeps is its own too.
 */
export function deriveMaterial(base: Material, ...own: object[]): Material {
  let ownVersion = 0;
  const identity = {
    id: (new Material() as Material & {id: number}).id,
    _listeners: undefined,
    get version(): number {
      return base.version + ownVersion;
    },
    set version(version: number) {
      ownVersion = version - base.version;
    }
  };
  const members = [identity, ...own].flatMap(each =>
    Object.entries(Object.getOwnPropertyDescriptors(each))
  );
  return Object.create(base, Object.fromEntries(members)) as Material;
}
