import {Vector3} from 'three';
import {ValueColumn, type Accessor, type Position} from '../../src/index.ts';
import {StrokeLayer, type StrokeProps} from './stroke-layer.ts';

/** The props of layers that draw from one place to another. */
export interface LinkProps<Row = unknown> extends StrokeProps<Row> {
  /** Default: the row's `sourcePosition`. */
  getSourcePosition?: Accessor<Row, Position>;
  /** Default: the row's `targetPosition`. */
  getTargetPosition?: Accessor<Row, Position>;
}

const point = /* @__PURE__ */ new Vector3();

/** What lines and arcs have in common: two ends, kept as they are given until they are cut. */
export abstract class LinkLayer<Row, Props extends LinkProps<Row>> extends StrokeLayer<Row, Props> {
  static override defaultProps: object = {
    getSourcePosition: row => row.sourcePosition,
    getTargetPosition: row => row.targetPosition
  } satisfies LinkProps<{sourcePosition: Position; targetPosition: Position}>;

  protected readonly endColumns = {
    getSourcePosition: this.#positionColumn(),
    getTargetPosition: this.#positionColumn()
  };

  #positionColumn(): ValueColumn<Position> {
    return new ValueColumn('a position on this map, as [longitude, latitude, metres?]', value =>
      this.plane.project(value, point)
    );
  }
}
