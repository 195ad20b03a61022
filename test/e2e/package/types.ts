// Compiles only if types reach the user whole: an import that TypeScript lost would be `any`.
import type {InstancedMesh} from 'three';
import type {MapViewer} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';
import {readGeoFile} from 'three-strata/sources';

type Holds<Claim extends true> = Claim;
type IsTyped<Value> = 0 extends 1 & Value ? false : true;

export const layer = new ScatterplotLayer({data: [{size: 1}], getRadius: row => row.size});
export const mesh: InstancedMesh = layer;
export const {features} = await readGeoFile('/places.kml');

export type Checks = [
  Holds<IsTyped<typeof layer.position>>,
  Holds<IsTyped<MapViewer['map']['tweens']>>,
  Holds<IsTyped<(typeof features)[0]['geometry']>>
];
