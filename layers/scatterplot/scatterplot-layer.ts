import {Vector3} from 'three';
import {
  ColorColumn,
  Layer,
  NumberColumn,
  PositionColumn,
  SizeRule,
  type Accessor,
  type Color,
  type LayerProps,
  type LayerShader,
  type Position,
  type Reach,
  type Shape,
  type Uniforms,
  type Units
} from '../../src/index.ts';
import * as glsl from './scatterplot-shader.ts';

export interface ScatterplotLayerProps<Row = unknown> extends LayerProps<Row> {
  /** Default: the row's `position`. */
  getPosition?: Accessor<Row, Position>;
  /** Default: 1. */
  getRadius?: Accessor<Row, number>;
  /** Default: black. */
  getFillColor?: Accessor<Row, Color>;
  /** Default: black. */
  getLineColor?: Accessor<Row, Color>;
  /** The width of the stroke, which is centred on the radius. Default: 1. */
  getLineWidth?: Accessor<Row, number>;
  /** Default: `'meters'`. */
  radiusUnits?: Units;
  /** Default: 1. */
  radiusScale?: number;
  /** Default: 0. */
  radiusMinPixels?: number;
  /** Default: no limit. */
  radiusMaxPixels?: number;
  /** Default: `'meters'`. */
  lineWidthUnits?: Units;
  /** Default: 1. */
  lineWidthScale?: number;
  /** Default: 0. */
  lineWidthMinPixels?: number;
  /** Default: no limit. */
  lineWidthMaxPixels?: number;
  /** Default: true. */
  filled?: boolean;
  /** Default: false. */
  stroked?: boolean;
  /** Whether circles face the camera, and do not lie flat. Default: false. */
  billboard?: boolean;
  /** Smooth edges. Default: true. */
  antialiasing?: boolean;
}

/**
 * Up to this many pixels, a circle is drawn on one triangle. That has half the set-up of a quad and
 * a third more pixels, which pays while there are few.
 */
const SMALL_RADIUS = 4;
const TRIANGLE = [0, 1, 2];

const center = /* @__PURE__ */ new Vector3();

/** A circle for each row. */
export class ScatterplotLayer<Row = unknown> extends Layer<Row, ScatterplotLayerProps<Row>> {
  static override layerName = 'ScatterplotLayer';
  static override defaultProps: object = {
    getPosition: row => row.position,
    getRadius: 1,
    getFillColor: [0, 0, 0, 255],
    getLineColor: [0, 0, 0, 255],
    getLineWidth: 1,
    radiusUnits: 'meters',
    radiusScale: 1,
    radiusMinPixels: 0,
    radiusMaxPixels: Number.MAX_SAFE_INTEGER,
    lineWidthUnits: 'meters',
    lineWidthScale: 1,
    lineWidthMinPixels: 0,
    lineWidthMaxPixels: Number.MAX_SAFE_INTEGER,
    filled: true,
    stroked: false,
    billboard: false,
    antialiasing: true
  } satisfies ScatterplotLayerProps<{position: Position}>;

  protected readonly columns = {
    getPosition: new PositionColumn(),
    getRadius: new NumberColumn(),
    getFillColor: new ColorColumn(),
    getLineColor: new ColorColumn(),
    getLineWidth: new NumberColumn()
  };

  #radius!: SizeRule;
  #lineWidth!: SizeRule;

  protected override onChange(): void {
    this.#radius = new SizeRule(this.props, 'radius');
    this.#lineWidth = new SizeRule(this.props, 'lineWidth');
  }

  protected override get isBlank(): boolean {
    return !this.props.filled && !this.props.stroked;
  }

  protected getShader(): LayerShader {
    const {filled, stroked, billboard, antialiasing, radiusUnits, lineWidthUnits} = this.props;
    const {meters, pixels, maxPixels} = this.getReach();
    const isSmall = Math.min(meters > 0 ? Infinity : pixels, maxPixels) <= SMALL_RADIUS;
    return {
      ...glsl,
      shareable: true,
      flat: !billboard,
      ...(isSmall && {triangles: TRIANGLE}),
      defines: {
        TRIANGLE: isSmall,
        FILLED: filled,
        STROKED: stroked,
        BILLBOARD: billboard,
        SMOOTH: antialiasing,
        METERS: radiusUnits === 'meters' || (stroked && lineWidthUnits === 'meters')
      }
    };
  }

  protected override getUniforms(): Uniforms {
    return {radiusRule: this.#radius.uniform, lineWidthRule: this.#lineWidth.uniform};
  }

  protected getReach(): Required<Reach> {
    const {getRadius, getLineWidth} = this.columns;
    const reach = this.#radius.reach(getRadius.max);
    return this.props.stroked ? this.#lineWidth.reach(getLineWidth.max, 0.5, reach) : reach;
  }

  protected getShape(shape: Shape, row: number): void {
    const {getPosition, getRadius, getLineWidth} = this.columns;
    const {filled, stroked, billboard} = this.props;
    getPosition.at(row, center);
    const meter = shape.unitsPerMeter(center);
    const pixel = shape.unitsPerPixel(center);
    const width = stroked ? this.#lineWidth.toLength(getLineWidth.at(row), meter, pixel) : 0;
    const outer = this.#radius.toLength(getRadius.at(row), meter, pixel) + width / 2;
    const hole = filled ? 0 : Math.max(0, outer - width);
    if (billboard) shape.billboardDisc(center, outer / pixel, hole / pixel);
    else shape.disc(center, outer, hole);
  }
}
