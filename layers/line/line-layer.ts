import {
  ColorColumn,
  NumberColumn,
  type Accessor,
  type Color,
  type Tessellation
} from '../../src/index.ts';
import {LinkLayer, type LinkProps} from '../stroke/link-layer.ts';

export interface LineLayerProps<Row = unknown> extends LinkProps<Row> {
  /** Default: black. */
  getColor?: Accessor<Row, Color>;
}

/** A straight line for each row. */
export class LineLayer<Row = unknown> extends LinkLayer<Row, LineLayerProps<Row>> {
  static override layerName = 'LineLayer';
  static override defaultProps: object = {getColor: [0, 0, 0, 255]} satisfies LineLayerProps;

  protected readonly columns = {
    ...this.endColumns,
    getColor: new ColorColumn(),
    getWidth: new NumberColumn()
  };

  protected override readonly tessellation: Tessellation = {
    inputs: ['getSourcePosition', 'getTargetPosition'],
    columns: this.segments.columns,
    build: (row, add) => {
      this.segments.begin(this.plane, add);
      const problem = this.segments.trace(this.getEnds(row));
      this.segments.end(false);
      return problem;
    }
  };
}
