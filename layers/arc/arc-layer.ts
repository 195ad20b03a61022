import {
  ColorColumn,
  describeValue,
  NumberColumn,
  VectorColumn,
  type Accessor,
  type Color,
  type LayerShader,
  type Tessellation
} from '../../src/index.ts';
import {LinkLayer, type LinkProps} from '../stroke/link-layer.ts';
import type {StrokeStyle} from '../stroke/stroke-shape.ts';
import {arcShares, traceEllipse, traceGreatCircle} from './arc-curves.ts';

export interface ArcLayerProps<Row = unknown> extends LinkProps<Row> {
  /** Default: black. */
  getSourceColor?: Accessor<Row, Color>;
  /** Default: black. */
  getTargetColor?: Accessor<Row, Color>;
  /** At 1 an arc rises by half the distance between its ends, and at 0 it is flat. Default: 1. */
  getHeight?: Accessor<Row, number>;
  /** Degrees by which an arc leans to its left. A great circle does not lean. Default: 0. */
  getTilt?: Accessor<Row, number>;
  /** Whether arcs follow the shortest way on the globe. Default: false. */
  greatCircle?: boolean;
  /** The straight pieces in each arc, from 1 to 1000. Default: 50. */
  numSegments?: number;
}

const MAX_SEGMENTS = 1000;

const PAINT = /* glsl */ `
vec4 strokeColor(int row, int element, float share) {
  vec2 shares = segmentShares(element);
  return mix(getSourceColor(row), getTargetColor(row), mix(shares.x, shares.y, share));
}
`;

/** A raised curve from one place to another for each row. */
export class ArcLayer<Row = unknown> extends LinkLayer<Row, ArcLayerProps<Row>> {
  static override layerName = 'ArcLayer';
  static override defaultProps: object = {
    getSourceColor: [0, 0, 0, 255],
    getTargetColor: [0, 0, 0, 255],
    getHeight: 1,
    getTilt: 0,
    greatCircle: false,
    numSegments: 50
  } satisfies ArcLayerProps;

  protected readonly columns = {
    ...this.endColumns,
    getSourceColor: new ColorColumn(),
    getTargetColor: new ColorColumn(),
    getWidth: new NumberColumn(),
    getHeight: new NumberColumn(),
    getTilt: new NumberColumn()
  };

  readonly #segmentShares = new VectorColumn(2);
  #shares: number[] = [];

  protected override readonly tessellation: Tessellation = {
    inputs: [...Object.keys(this.endColumns), 'getHeight', 'getTilt', 'greatCircle', 'numSegments'],
    columns: {...this.segments.columns, segmentShares: this.#segmentShares},
    build: (row, add) => {
      const {columns, plane, segments} = this;
      const trace = this.props.greatCircle && plane.geographic ? traceGreatCircle : traceEllipse;
      const [source, target] = this.getEnds(row);
      segments.begin(plane, add);
      const problem = trace({
        plane,
        segments,
        source,
        target,
        height: columns.getHeight.at(row),
        tilt: columns.getTilt.at(row),
        shares: this.#shares,
        onPiece: (element, start, end) => this.#segmentShares.set(element, [start, end])
      });
      segments.end(false);
      return problem;
    }
  };

  protected override onChange(): void {
    super.onChange();
    const count = this.props.numSegments;
    if (!Number.isInteger(count) || count < 1 || count > MAX_SEGMENTS) {
      throw new TypeError(
        `numSegments must be a whole number from 1 to ${MAX_SEGMENTS}, not ${describeValue(count)}`
      );
    }
    this.#shares = arcShares(count);
  }

  // Seen along its length, an arc folds back on itself, and a miter there would be a spike.
  /** @internal */
  protected override getStyle(): Omit<StrokeStyle, 'width'> {
    return {...super.getStyle(), jointRounded: true};
  }

  /** @internal */
  protected override getPaint(): Pick<LayerShader, 'vertex' | 'defines'> {
    return {vertex: PAINT};
  }
}
