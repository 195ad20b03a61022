import type {Material} from 'three';
import {describeValue} from '../../src/index.ts';

/** Throws unless it is one of three's stock materials for meshes. */
export function checkMeshMaterial(value: unknown): Material {
  const material = value as Material | null;
  const flags = material?.isMaterial ? Object.keys(material).join() : '';
  if (material && /\bis(Mesh\w+|Shadow)Material\b/.test(flags) && !/isNodeMaterial/.test(flags)) {
    return material;
  }
  const found = material?.isMaterial ? `a ${material.type}` : describeValue(value);
  throw new TypeError(`material must be one of three's mesh materials, not ${found}`);
}
