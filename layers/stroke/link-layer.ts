import {Vector3} from 'three';
import {PositionColumn, type Accessor, type Position} from '../../src/index.ts';
import {StrokeLayer, type StrokeProps} from './stroke-layer.ts';

/** The props of layers that draw from one place to another. */
export interface LinkProps<Row = unknown> extends StrokeProps<Row> {
  /** Default: the row's `sourcePosition`. */
  getSourcePosition?: Accessor<Row, Position>;
  /** Default: the row's `targetPosition`. */
  getTargetPosition?: Accessor<Row, Position>;
}

const point = /* @__PURE__ */ new Vector3();

/** What lines and arcs have in common: a source and a target. */
export abstract class LinkLayer<Row, Props extends LinkProps<Row>> extends StrokeLayer<Row, Props> {
  static override defaultProps: object = {
    getSourcePosition: row => row.sourcePosition,
    getTargetPosition: row => row.targetPosition
  } satisfies LinkProps<{sourcePosition: Position; targetPosition: Position}>;

  /** @internal */
  protected readonly endColumns = {
    getSourcePosition: new PositionColumn(),
    getTargetPosition: new PositionColumn()
  };

  /** Where a row's ends are now, which in a transition is on their way. */
  protected getEnds(row: number): [source: Position, target: Position] {
    const {getSourcePosition, getTargetPosition} = this.endColumns;
    return [
      this.plane.unproject(getSourcePosition.at(row, point)),
      this.plane.unproject(getTargetPosition.at(row, point))
    ];
  }
}
