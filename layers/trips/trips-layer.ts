import {MathUtils, Vector3, type Vector2} from 'three';
import {
  describeValue,
  PreciseColumn,
  splitNumber,
  ValueColumn,
  type Accessor,
  type LayerInput,
  type LayerShader,
  type Shape,
  type Tessellation,
  type Uniforms
} from '../../src/index.ts';
import {pathColumns, PathLayer, type PathLayerProps} from '../path/path-layer.ts';
import {isList} from '../path/vertex-columns.ts';
import {PATH_COLOR} from '../path/vertex-styles.ts';
import type {End} from '../stroke/segment-table.ts';
import {paint} from './trips-shader.ts';

export interface TripsLayerProps<Row = unknown> extends PathLayerProps<Row> {
  /** A time for each vertex, in any unit, never falling. Default: the row's `timestamps`. */
  getTimestamps?: Accessor<Row, ArrayLike<number>>;
  /** The time at the head of each trail. Default: 0. */
  currentTime?: number;
  /** The time that a trail takes to fade away. Default: 120. */
  trailLength?: number;
  /** If false, all up to `currentTime` is shown, whatever `trailLength` is. Default: true. */
  fadeTrail?: boolean;
}

/** What a hit on a trip has beside its row. */
export interface TripsHitDetails {
  /** When the trip was at the point that was hit. */
  time: number;
  /** The point is between this vertex of the path and the next. */
  segment: number;
}

/** Longer than any trip, and still a float32. */
const FOR_EVER = 1e38;

const {clamp, lerp} = MathUtils;
const from = /* @__PURE__ */ new Vector3();
const to = /* @__PURE__ */ new Vector3();
const start = /* @__PURE__ */ new Vector3();

/** Paths with a time for each vertex, of which a trail behind `currentTime` is shown. */
export class TripsLayer<Row = unknown> extends PathLayer<Row, TripsLayerProps<Row>> {
  static override layerName = 'TripsLayer';
  static override defaultProps: object = {
    getTimestamps: row => row.timestamps,
    currentTime: 0,
    trailLength: 120,
    fadeTrail: true
  } satisfies TripsLayerProps<{timestamps: number[]}>;

  constructor(props?: LayerInput<TripsLayerProps<Row>>) {
    super(props);
  }

  protected override readonly columns = {
    ...pathColumns(),
    getTimestamps: new ValueColumn<ArrayLike<number>>('a list of numbers', isList)
  };

  readonly #timing = {
    segmentStartTime: new PreciseColumn(),
    segmentEndTime: new PreciseColumn(),
    segmentIndex: new ValueColumn<number>('an index', Number.isInteger)
  };

  #now = 0;
  #trailLength = 0;

  protected override readonly tessellation: Tessellation = this.vertexStyles.extend({
    inputs: ['getPath', 'positionFormat', 'getTimestamps'],
    columns: {...this.segments.columns, ...this.#timing},
    estimate: row => this.countVertices(row) - 1,
    build: (row, add) => {
      const path = this.getPositions(row);
      if (typeof path === 'string') return path;
      const style = this.vertexStyles.stylerOf(row, path.length);
      if (typeof style === 'string') return style;
      const times = this.columns.getTimestamps.at(row);
      const {segmentStartTime, segmentEndTime, segmentIndex} = this.#timing;
      this.segments.begin(this.plane, add);
      const problem =
        problemWith(times, path.length) ??
        this.segments.trace(path, (element, index, first, last) => {
          segmentStartTime.set(element, lerp(times[index], times[index + 1], first));
          segmentEndTime.set(element, lerp(times[index], times[index + 1], last));
          segmentIndex.set(element, index);
          style?.(element, index, first, last);
        });
      this.segments.end(false);
      return problem;
    }
  });

  protected override onChange(): void {
    super.onChange();
    const {currentTime, trailLength, fadeTrail} = this.props;
    if (!Number.isFinite(currentTime)) {
      throw new TypeError(`currentTime must be a finite number, not ${describeValue(currentTime)}`);
    }
    if (typeof trailLength !== 'number' || !(trailLength >= 0)) {
      throw new TypeError(
        `trailLength must be a number from 0 up, not ${describeValue(trailLength)}`
      );
    }
    // Rounded as the columns are, so that a time on a vertex is on it for the CPU and the GPU.
    const [high, low] = splitNumber(currentTime);
    this.#now = high + low;
    this.#trailLength = fadeTrail ? Math.min(trailLength, FOR_EVER) : FOR_EVER;
  }

  protected override get isBlank(): boolean {
    return this.#trailLength === 0;
  }

  /** @internal */
  protected override getPaint(): Pick<LayerShader, 'vertex' | 'defines'> {
    return {vertex: PATH_COLOR + paint, defines: {...super.getPaint().defines, TRIMMED: true}};
  }

  protected override getUniforms(): Uniforms {
    const currentTime = splitNumber(this.#now);
    return {...super.getUniforms(), currentTime, trailLength: this.#trailLength};
  }

  /** @internal */
  protected override getShownShare(element: number, end: End): number {
    const startAge = this.#now - this.#timing.segmentStartTime.at(element);
    const endAge = this.#now - this.#timing.segmentEndTime.at(element);
    const trail = this.#trailLength;
    if (startAge < 0 || endAge > trail) return 0;
    if (end === 0) return startAge <= trail ? 0 : (startAge - trail) / (startAge - endAge);
    return endAge >= 0 ? 1 : startAge / (startAge - endAge);
  }

  protected override isDrawn(_row: number, element: number): boolean {
    return this.getShownShare(element, 0) < this.getShownShare(element, 1);
  }

  protected override getHitDetails(
    shape: Shape,
    _row: number,
    element: number,
    pixel: Vector2 | null
  ): TripsHitDetails {
    const {segmentStartTime, segmentEndTime, segmentIndex} = this.#timing;
    const {segmentEnds} = this.segments.columns;
    this.getShownEnd(element, 0, from);
    this.getShownEnd(element, 1, to);
    if (pixel && shape.clipSegment(from, to)) from.lerp(to, nearestShare(shape, pixel, from, to));
    segmentEnds.at(element, start, 0);
    const share = start.distanceTo(from) / start.distanceTo(segmentEnds.at(element, to, 1)) || 0;
    return {
      time: lerp(segmentStartTime.at(element), segmentEndTime.at(element), share),
      segment: segmentIndex.at(element)
    };
  }
}

function problemWith(times: ArrayLike<number>, count: number): string | undefined {
  if (times.length !== count) return `it has ${count} vertices, but ${times.length} timestamps`;
  for (let at = 0; at < count; at++) {
    if (!Number.isFinite(times[at]) || Math.abs(times[at]) >= FOR_EVER) {
      return `timestamp ${at} is ${describeValue(times[at])}, not a finite number`;
    }
    if (times[at] < times[at - 1]) return `timestamp ${at} is earlier than the one before it`;
  }
  return undefined;
}

/** The share of the way along a segment at which it is nearest to a pixel on the screen. */
function nearestShare(shape: Shape, pixel: Vector2, first: Vector3, last: Vector3): number {
  const [near, far] = [new Vector3(), new Vector3()];
  shape.toScreen(first, near);
  shape.toScreen(last, far);
  const [dx, dy] = [far.x - near.x, far.y - near.y];
  const along = ((pixel.x - near.x) * dx + (pixel.y - near.y) * dy) / (dx * dx + dy * dy) || 0;
  const onScreen = clamp(along, 0, 1);
  // Perspective: a pixel stands for more of the segment at its farther end.
  const before = onScreen * shape.unitsPerPixel(first);
  return before / (before + (1 - onScreen) * shape.unitsPerPixel(last));
}
