import {Vector3} from 'three';
import {
  Layer,
  SizeRule,
  type Accessor,
  type LayerProps,
  type LayerShader,
  type NumberColumn,
  type Reach,
  type Shape,
  type Uniforms,
  type Units
} from '../../src/index.ts';
import {SegmentTable, type End} from './segment-table.ts';
import * as glsl from './stroke-shader.ts';
import {StrokeShape, type StrokeStyle} from './stroke-shape.ts';

/** The props of all layers that draw lines. */
export interface StrokeProps<Row = unknown> extends LayerProps<Row> {
  /** Default: 1. */
  getWidth?: Accessor<Row, number>;
  /** Default: `'meters'` for paths and trips, and `'pixels'` for lines and arcs. */
  widthUnits?: Units;
  /** Default: 1. */
  widthScale?: number;
  /** Default: 0. */
  widthMinPixels?: number;
  /** Default: no limit. */
  widthMaxPixels?: number;
}

/** In a line wider than this many pixels, tiny segments show: as spikes, or darker where they overlap. */
const HAIRLINE = 2;

const outline = /* @__PURE__ */ new StrokeShape();
const last = /* @__PURE__ */ new Vector3();

/** Draws and picks the `segments` that a subclass makes of its rows. */
export abstract class StrokeLayer<
  Row,
  Props extends Omit<StrokeProps<Row>, 'getWidth'>
> extends Layer<Row, Props> {
  static override defaultProps: object = {
    getWidth: 1,
    widthUnits: 'pixels',
    widthScale: 1,
    widthMinPixels: 0,
    widthMaxPixels: Number.MAX_SAFE_INTEGER
  } satisfies StrokeProps;

  protected abstract override readonly columns: {getWidth: NumberColumn};
  /** @internal */
  protected readonly segments = new SegmentTable();
  #style!: StrokeStyle;

  /** @internal All of the style but the width. */
  protected getStyle(): Omit<StrokeStyle, 'width'> {
    return {billboard: true, capRounded: false, jointRounded: false, miterLimit: 1};
  }

  /** @internal The GLSL that defines `strokeColor`, and defines for the rest: see stroke-shader.ts. */
  protected getPaint(): Pick<LayerShader, 'vertex' | 'defines'> {
    return {vertex: glsl.rowColor};
  }

  /** @internal The share of a segment at which its shown part starts or ends. */
  protected getShownShare(_element: number, end: End): number {
    return end;
  }

  /** @internal The width where the shown part of a segment starts or ends. */
  protected getShownWidth(row: number, _element: number, _end: End): number {
    return this.columns.getWidth.at(row);
  }

  /** @internal Writes the point at which the shown part of a segment starts or ends. */
  protected getShownEnd(element: number, end: End, target: Vector3): Vector3 {
    const {segmentEnds} = this.segments.columns;
    const share = this.getShownShare(element, end);
    if (share === end) return segmentEnds.at(element, target, end);
    return segmentEnds.at(element, target, 0).lerp(segmentEnds.at(element, last, 1), share);
  }

  /** @internal Whether any line is wide enough for tiny segments to show, where a CSS pixel has some length. */
  protected isWide(pixel: number): boolean {
    const meter = this.plane.unitsPerMeter(this.segments.farthestZ);
    return this.#style.width.toLength(this.columns.getWidth.max, meter, pixel) > HAIRLINE * pixel;
  }

  protected override onChange(): void {
    this.#style = {...this.getStyle(), width: new SizeRule(this.props, 'width')};
  }

  protected getShader(): LayerShader {
    const {vertex, defines} = this.getPaint();
    const {billboard, width} = this.#style;
    return {
      shared: glsl.shared,
      vertex: vertex + glsl.vertex,
      fragment: glsl.fragment,
      shareable: true,
      flat: true,
      defines: {...defines, BILLBOARD: billboard, METERS: width.uniform[0] > 0}
    };
  }

  protected override getUniforms(): Uniforms {
    const {width, capRounded, jointRounded, miterLimit} = this.#style;
    return {widthRule: width.uniform, capRounded, jointRounded, miterLimit};
  }

  protected getReach(): Reach {
    const {width, jointRounded, miterLimit} = this.#style;
    return width.reach(this.columns.getWidth.max, jointRounded ? 0.5 : 0.5 * miterLimit);
  }

  protected getShape(shape: Shape, row: number, element: number): void {
    for (const end of [0, 1] as const) {
      const neighbor = this.segments.neighborOf(element, end);
      this.getShownEnd(element, end, outline.ends[end]);
      outline.widths[end] = this.getShownWidth(row, element, end);
      outline.isJoined[end] =
        neighbor >= 0 &&
        this.getShownShare(element, end) === end &&
        this.getShownShare(neighbor, 0) < this.getShownShare(neighbor, 1);
      if (outline.isJoined[end]) this.getShownEnd(neighbor, end, outline.beyond[end]);
    }
    outline.draw(shape, this.#style);
  }
}
