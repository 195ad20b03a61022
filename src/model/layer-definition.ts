import type {Box3, BufferGeometry, Material, Texture, Vector2} from 'three';
import type {Column, Columns} from '../columns/column.ts';
import type {Shape} from '../view/shape.ts';
import type {Reach} from '../spatial/volume.ts';
import type {Rect} from '../view/lens.ts';

/** How a layer's elements are drawn. docs/custom-layers.md lists the GLSL that it can call. */
export interface LayerShader {
  /** Defines `vec4 vertex(int row, int element, int corner)`, which returns a clip position. */
  vertex: string;
  /** Defines `vec4 fragment()`, which returns sRGB and alpha in 0-1, or discards. */
  fragment: string;
  /** Declarations that both stages get, such as varyings. */
  shared?: string;
  /** Each name that is true is defined, for `#ifdef`. */
  defines?: Readonly<Record<string, boolean>>;
  /** An element's triangles, as corner numbers. Default: a quad with corners 0 to 3. */
  triangles?: readonly number[];
  /** Whether elements are bodies that hide what is behind them, whenever it is drawn. Default: false. */
  solid?: boolean;
  /** For a `solid` one: a stock material that lights its faces. `fragment()` multiplies its colour. */
  material?: Material | null;
  /**
   * Whether nothing stands up from a row on the ground, as a label does. It is then painted under what
   * has height, wherever that is in the tree. Default: true only for a layer with no reach.
   */
  flat?: boolean;
  /**
   * Whether `row` and `element` serve only to read columns. Small layers that follow each other may
   * then share a draw, in which those numbers run on from layer to layer. Default: false.
   */
  shareable?: boolean;
  /** From `drawAsParts` or `drawAsField`. Default: each element is drawn as its triangles. */
  mode?: DrawMode;
}

/** Another way to draw elements. Each comes from a function, so that those not used shake out. */
export interface DrawMode {
  readonly kind: 'parts' | 'field';
  /** @internal */
  readonly parts?: readonly MeshPart[];
  /** @internal */
  readonly field?: Field;
}

/** A geometry and the stock three.js material that it is drawn with. Neither is changed or disposed. */
export interface MeshPart {
  /** It is copied when first drawn: to change it, give another. */
  geometry: BufferGeometry;
  material: Material;
}

/** A number for each place on the screen, summed in floating point. It lies on the ground. */
export interface Field {
  /** Defines `vec4 paint(float sum, float peak)`, which returns sRGB and alpha. `peak` is the largest sum. */
  paint: string;
  /** How many CSS pixels apart the sums may be. Between them they are interpolated. Default: 0. */
  cellPixels?: number;
  /** How many CSS pixels around the view count towards `peak`. Default: 0. */
  marginPixels?: number;
}

/** Uniforms are declared from their values: `float`, `bool`, `vec2` to `vec4`, or `sampler2D`. */
export type Uniforms = Readonly<Record<string, number | boolean | readonly number[] | Texture>>;

/** Turns each row into any number of elements. */
export interface Tessellation {
  /** The accessors and other props that `build` reads. It runs again when one changes. */
  inputs: readonly string[];
  /** Columns with a value for each element. */
  columns: Columns;
  /** @internal Those of `columns` that no row needs now. They are not set, and take no memory. */
  readonly idleColumns?: readonly Column[];
  /** Called before all rows are built anew: the place to forget what the old ones needed. */
  start?(): void;
  /**
   * Calls `add` for each element of a row, and sets every column at the index that it returns.
   * To skip the row instead, return what is wrong with it.
   */
  build(row: number, add: () => number): string | undefined;
  /** About how many elements a row will have, so that the memory for all is taken at once. */
  estimate?(row: number): number;
  /**
   * Fewer elements that look the same in a view from afar, or null if there are none for these props.
   * It is asked often, and must leave the work to what it returns. Picks use the true elements.
   */
  simplify?(detail: Detail): Simplification | null;
}

/** How fine a view is. Both are lengths in the map's plane. */
export interface Detail {
  /** How far an element may move: a third of a device pixel, at most. */
  tolerance: number;
  /** No CSS pixel in the view is shorter. */
  pixel: number;
}

/** Another tessellation of the same rows, with columns of its own under the same names. */
export interface Simplification extends Pick<Tessellation, 'columns' | 'build'> {
  /** Called for each row that has elements, before any is built. */
  survey?(row: number): void;
}

/** A view that a layer chooses its rows for. */
export interface RowChoice {
  /** The same object whenever rows are chosen for this view, and another for each other view. */
  view: object;
  /** For its measures: nothing is drawn on it. */
  shape: Shape;
  /** The view's part of the canvas, in CSS pixels. */
  rect: Rect;
  pixelRatio: number;
  rowCount: number;
  /** False for a row that is skipped or filtered out. */
  isShown(row: number): boolean;
  /** @internal The renderer that the map was last updated for, if any. */
  renderer: object | null;
  /** @internal The layer that chooses. */
  layer: object;
  /** @internal All choices that share this view's room: those of a collision group, and of each copy of the world. */
  together: readonly RowChoice[];
}

/** What the engine asks of a layer class. `Layer` documents each member. */
export interface LayerDefinition {
  readonly columns: Columns;
  readonly tessellation: Tessellation | null;
  readonly boundsInputs: readonly string[];
  readonly pickAs: 'mark' | 'area';
  readonly isBlank: boolean;
  readonly choosesRows: boolean;
  readonly choiceGroup: string | null;
  onChange?(): void;
  getShader(): LayerShader;
  getUniforms(): Uniforms;
  getReach(): Reach;
  getShape(shape: Shape, row: number, element: number): void;
  getElementBounds?(box: Box3, row: number, element: number): void;
  chooseRows?(choice: RowChoice): readonly number[] | null;
  isDrawn?(row: number, element: number): boolean;
  getHitDetails?(shape: Shape, row: number, element: number, pixel: Vector2 | null): object;
}
