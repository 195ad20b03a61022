import type {Material, Vector3} from 'three';
import type {Shape} from '../../src/index.ts';
import {checkMeshMaterial} from '../mesh/mesh-material.ts';

/** How extruded polygons and columns are lit and outlined. */
export interface BodyProps {
  /**
   * One of three's mesh materials, which the scene's lights light and the row's colour multiplies.
   * Default: null, for plain shading that needs no lights.
   */
  material?: Material | null;
  /** Whether the edges of bodies are drawn, a pixel wide, in `getLineColor`. Default: false. */
  wireframe?: boolean;
}

export const BODY_DEFAULTS: BodyProps = {material: null, wireframe: false};

/** The stock material, if one is given. deck.gl's `true` and `{ambient, …}` stand for plain shading. */
export function materialOf({material}: BodyProps): Material | null {
  const isRecord = typeof material === 'object' && !Array.isArray(material);
  const isPlain = isRecord ? !material?.isMaterial : typeof (material ?? false) === 'boolean';
  return isPlain ? null : checkMeshMaterial(material);
}

/** The triangles of some quads, whose corners are numbered from `first` on. */
export function quadTriangles(first: number, count: number): number[] {
  return Array.from(
    {length: 6 * count},
    (_, at) => first + 4 * Math.floor(at / 6) + [0, 1, 2, 2, 1, 3][at % 6]
  );
}

/** The lines that a wall has in a wireframe. Its corners run from its start, along its foot and around. */
export function describeWires(
  shape: Shape,
  [start, end, topEnd, topStart]: readonly Vector3[]
): void {
  for (const line of [
    [start, end],
    [topEnd, topStart],
    [topStart, start]
  ])
    shape.polygon(line);
}
