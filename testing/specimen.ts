import type {AnyLayer, Hit} from '../src/index.ts';
import type {OracleCamera, Point} from './oracle-camera.ts';
import type {Region} from './oracle-geometry.ts';
import type {Random} from './random.ts';

/** What a row is made from. */
export interface RowSite {
  /** A pixel of the view to put the row around. Keep it within about 40 pixels of there. */
  pixel: Point;
  camera: OracleCamera;
  random: Random;
  /** At the centre of the view. */
  metersPerPixel: number;
}

/** A layer to check, and what it should come to, worked out with none of the layer's code. */
export interface Specimen<Row> {
  /** Makes the layer. It must hand on the props that it is given. */
  create(props: object): AnyLayer;
  /** Props for all scenes. Every function among them is watched as an accessor. */
  props?: object;
  /** Props that depend on the scene, such as a size in metres. */
  propsFor?(site: RowSite): object;
  createRow(site: RowSite): Row;
  /** The regions of the screen that a row covers, together. */
  outline(row: Row, camera: OracleCamera, site: RowSite): Region[];
  /** A row's opaque `[r, g, b]`, where it is flat, evenly coloured, and of level rows the later lies on top. */
  colorOf?(row: Row): Point;
  /** Odd rows, within 20 pixels of `site.pixel`: paths of one vertex, empty rings, missing values. */
  degenerateRows(site: RowSite): unknown[];
  /** How far `outline` may be from the truth, in pixels. Default: 0.05. */
  tolerance?: number;
  /** Whether `outline` only bounds what is drawn, as a label's box does its letters. Default: false. */
  isSparse?: boolean;
  /** For a layer with both areas and marks: whether a row is an area, which yields to the marks. */
  isArea?(row: Row): boolean;
  /** For a layer whose hits are groups of rows: the indices of a hit's rows. */
  rowsOf?(hit: Hit): number[];
}
