export {conformanceChecks, type ConformanceCheck} from './conformance.ts';
export type {OracleCamera} from './oracle-camera.ts';
export type {Region} from './oracle-geometry.ts';
export type {RowSite, Specimen} from './specimen.ts';
