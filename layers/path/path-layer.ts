import {MathUtils} from 'three';
import {
  describeValue,
  ValueColumn,
  VectorColumn,
  type Accessor,
  type Color,
  type ColorColumn,
  type LayerInput,
  type LayerShader,
  type NumberColumn,
  type Position,
  type Tessellation
} from '../../src/index.ts';
import {SegmentTable, type End} from '../stroke/segment-table.ts';
import {StrokeLayer, type StrokeProps} from '../stroke/stroke-layer.ts';
import type {StrokeStyle} from '../stroke/stroke-shape.ts';
import {Thinner} from '../thinning/thinner.ts';
import {isList, VertexColorColumn, VertexNumberColumn} from './vertex-columns.ts';
import {PATH_COLOR, VertexStyles} from './vertex-styles.ts';

/** A list of positions, or their coordinates in one flat array: see `positionFormat`. */
export type Path = readonly Position[] | ArrayLike<number>;

export interface PathLayerProps<Row = unknown> extends Omit<StrokeProps<Row>, 'getWidth'> {
  /** A path that ends where it starts is joined there. Default: the row's `path`. */
  getPath?: Accessor<Row, Path>;
  /** One colour, or a list with one for each vertex or each segment. Default: black. */
  getColor?: Accessor<Row, Color | readonly Color[]>;
  /** One width, or a list with one for each vertex or each segment. Default: 1. */
  getWidth?: Accessor<Row, number | ArrayLike<number>>;
  /** `[dash, gap]`, in widths. Default: `[0, 0]`, which is solid. */
  getDashArray?: Accessor<Row, ArrayLike<number>>;
  /** Round ends, of dashes too, in place of butt ends. Default: false. */
  capRounded?: boolean;
  /** Round joints, in place of miters. Default: false. */
  jointRounded?: boolean;
  /** A miter that is longer than this many widths is bevelled, as in SVG. Default: 4. */
  miterLimit?: number;
  /** Whether paths face the camera, and do not lie flat. Default: false. */
  billboard?: boolean;
  /** What each vertex has in a flat array. Default: `'XYZ'`. */
  positionFormat?: 'XY' | 'XYZ';
}

/** Some lines, or what is wrong with them. */
export type Lines = readonly (readonly Position[])[] | string;

/** Any longer miter would be out of sight, and make every segment a candidate for every pick. */
const MAX_MITER = 100;

const PAINT = /* glsl */ `
vec4 strokeColor(int row, int element, float share) {
  return pathColor(row, element, share);
}
`;

/** The columns of a path's row. */
export function pathColumns(): {
  getPath: ValueColumn<Path>;
  getColor: ColorColumn;
  getWidth: NumberColumn;
  getDashArray: VectorColumn;
} {
  return {
    getPath: new ValueColumn('a list of positions', isList),
    getColor: new VertexColorColumn(),
    getWidth: new VertexNumberColumn(),
    getDashArray: new VectorColumn(2)
  };
}

/** A line through many positions for each row. */
export class PathLayer<
  Row = unknown,
  Props extends PathLayerProps<Row> = PathLayerProps<Row>
> extends StrokeLayer<Row, Props> {
  static override layerName = 'PathLayer';
  static override defaultProps: object = {
    getPath: row => row.path,
    getColor: [0, 0, 0, 255],
    getDashArray: [0, 0],
    widthUnits: 'meters',
    capRounded: false,
    jointRounded: false,
    miterLimit: 4,
    billboard: false,
    positionFormat: 'XYZ'
  } satisfies PathLayerProps<{path: Path}>;

  // Without this, `Row` would not be inferred. Overloads would lose it in `layerComponent`.
  constructor(
    props?: PathLayerProps<Row> & NoInfer<Omit<LayerInput<Props>, keyof PathLayerProps>>
  ) {
    super(props as LayerInput<Props>);
  }

  protected readonly columns = pathColumns();

  /** @internal */
  protected readonly vertexStyles: VertexStyles = new VertexStyles(() => this.columns);

  protected override readonly tessellation: Tessellation = this.vertexStyles.extend({
    inputs: ['getPath', 'positionFormat'],
    columns: this.segments.columns,
    start: () => (this.segments.farthestZ = 0),
    estimate: row => this.countVertices(row) - 1,
    build: (row, add) => this.#trace(this.segments, row, add),
    simplify: ({tolerance, pixel}) => {
      // Dashes are measured along the true line.
      if (this.columns.getDashArray.maxAbs > 0 || this.isWide(pixel)) return null;
      if (this.vertexStyles.hasColors || this.vertexStyles.hasWidths) return null;
      const segments = new SegmentTable();
      const thinner = new Thinner(this.plane, tolerance);
      return {
        columns: segments.columns,
        build: (row, add) => this.#trace(segments, row, add, thinner)
      };
    }
  });

  /** @internal */
  protected countVertices(row: number): number {
    const path = this.columns.getPath.at(row);
    const {positionFormat} = this.props as PathLayerProps<Row>;
    return typeof path[0] === 'number' ? path.length / (positionFormat?.length ?? 3) : path.length;
  }

  /** @internal The lines that a row is drawn as, or what is wrong with it. */
  protected getLines(row: number): Lines {
    const path = this.getPositions(row);
    return typeof path === 'string' ? path : [path];
  }

  /** @internal A row's path as a list of positions, or what is wrong with it. */
  protected getPositions(row: number): readonly Position[] | string {
    const path = this.columns.getPath.at(row);
    if (typeof path[0] !== 'number') return path as readonly Position[];
    const format = this.props.positionFormat as string;
    const size = format.length;
    if (path.length % size !== 0) {
      return `its ${path.length} numbers do not make positions of positionFormat '${format}'`;
    }
    const numbers = Array.from(path as ArrayLike<number>);
    return Array.from({length: numbers.length / size}, (_, at) =>
      numbers.slice(at * size, (at + 1) * size)
    );
  }

  /** @internal */
  protected override getStyle(): Omit<StrokeStyle, 'width'> {
    const {billboard, capRounded, jointRounded, miterLimit, positionFormat} = this
      .props as PathLayerProps<Row>;
    if (typeof miterLimit !== 'number' || !(miterLimit >= 0)) {
      throw new TypeError(
        `miterLimit must be a number from 0 up, not ${describeValue(miterLimit)}`
      );
    }
    if (positionFormat !== 'XY' && positionFormat !== 'XYZ') {
      throw new TypeError(
        `positionFormat must be 'XY' or 'XYZ', not ${describeValue(positionFormat)}`
      );
    }
    return {
      billboard: Boolean(billboard),
      capRounded: Boolean(capRounded),
      jointRounded: Boolean(jointRounded),
      miterLimit: Math.max(1, Math.min(miterLimit, MAX_MITER))
    };
  }

  /** @internal */
  protected override getPaint(): Pick<LayerShader, 'vertex' | 'defines'> {
    const {hasColors, hasWidths} = this.vertexStyles;
    const isDashed = this.columns.getDashArray.maxAbs > 0;
    return {
      vertex: PATH_COLOR + PAINT,
      defines: {DASHED: isDashed, GRADIENT: hasColors, TAPERED: hasWidths}
    };
  }

  /** @internal */
  protected override getShownWidth(row: number, element: number, end: End): number {
    if (!this.vertexStyles.hasWidths) return super.getShownWidth(row, element, end);
    const {segmentWidths} = this.vertexStyles.columns;
    const share = this.getShownShare(element, end);
    return MathUtils.lerp(segmentWidths.at(element, 0), segmentWidths.at(element, 1), share);
  }

  #trace(
    segments: SegmentTable,
    row: number,
    add: () => number,
    thinner?: Thinner
  ): string | undefined {
    const lines = this.getLines(row);
    if (typeof lines === 'string') return lines;
    for (const line of lines) {
      const style = this.vertexStyles.stylerOf(row, line.length);
      if (typeof style === 'string') return style;
      segments.begin(this.plane, add);
      const problem = segments.trace(thinner?.path(line) ?? line, style);
      segments.end(true);
      if (problem) return problem;
    }
    return undefined;
  }
}
