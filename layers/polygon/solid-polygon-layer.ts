import {Vector3, type Box3} from 'three';
import {
  ColorColumn,
  describeValue,
  Layer,
  NumberColumn,
  ValueColumn,
  type Accessor,
  type Color,
  type LayerProps,
  type LayerShader,
  type Reach,
  type Shape,
  type Tessellation,
  type Uniforms
} from '../../src/index.ts';
import {checkNumberProps} from './number-props.ts';
import {PolygonFaces} from './polygon-faces.ts';
import {
  isPolygonGeometry,
  POLYGON_FORMS,
  polygonsOf,
  type PolygonGeometry,
  type PositionFormat
} from './polygon-geometry.ts';
import * as glsl from './solid-polygon-shader.ts';

export interface SolidPolygonLayerProps<Row = unknown> extends LayerProps<Row> {
  /** Default: the row's `polygon`. */
  getPolygon?: Accessor<Row, PolygonGeometry>;
  /** Default: black. */
  getFillColor?: Accessor<Row, Color>;
  /** The height of an extruded polygon above its corners, in metres. Default: 1000. */
  getElevation?: Accessor<Row, number>;
  /** Default: 1. */
  elevationScale?: number;
  /** Default: true. */
  filled?: boolean;
  /** Whether polygons are bodies with a roof and walls. Default: false. */
  extruded?: boolean;
  /** For polygons that are given as flat coordinates. Default: `'XYZ'`. */
  positionFormat?: PositionFormat;
}

const TRIANGLE = [0, 1, 2];

const triangle = /* @__PURE__ */ TRIANGLE.map(() => new Vector3());
const wall = /* @__PURE__ */ triangle.concat(/* @__PURE__ */ new Vector3());

/** Filled or extruded polygons, with no outline. */
export class SolidPolygonLayer<Row = unknown> extends Layer<Row, SolidPolygonLayerProps<Row>> {
  static override layerName = 'SolidPolygonLayer';
  static override defaultProps: object = {
    getPolygon: row => row.polygon,
    getFillColor: [0, 0, 0, 255],
    getElevation: 1000,
    elevationScale: 1,
    filled: true,
    extruded: false,
    positionFormat: 'XYZ'
  } satisfies SolidPolygonLayerProps<{polygon: PolygonGeometry}>;

  readonly #faces = new PolygonFaces();

  protected readonly columns = {
    getPolygon: new ValueColumn<PolygonGeometry>(POLYGON_FORMS, isPolygonGeometry),
    getFillColor: new ColorColumn(),
    getElevation: new NumberColumn()
  };

  protected override readonly tessellation: Tessellation = {
    inputs: ['getPolygon', 'extruded', 'positionFormat'],
    columns: {corners: this.#faces.corners},
    build: (row, add) => {
      const {extruded, positionFormat} = this.props;
      const polygons = polygonsOf(this.columns.getPolygon.at(row), positionFormat);
      return this.#faces.build(polygons, {plane: this.plane, hasWalls: extruded}, add);
    }
  };

  protected override readonly boundsInputs = ['getElevation', 'elevationScale'];
  protected override readonly pickAs = 'area';

  protected override onChange(): void {
    checkNumberProps(this.props, {elevationScale: -Infinity});
    const format: unknown = this.props.positionFormat;
    if (format !== 'XY' && format !== 'XYZ') {
      throw new TypeError(`positionFormat must be 'XY' or 'XYZ', not ${describeValue(format)}`);
    }
  }

  protected override get isBlank(): boolean {
    return !this.props.filled;
  }

  protected getShader(): LayerShader {
    return this.props.extruded
      ? {...glsl, defines: {EXTRUDED: true}, solid: true}
      : {...glsl, triangles: TRIANGLE};
  }

  protected override getUniforms(): Uniforms {
    return {elevationScale: this.props.elevationScale};
  }

  protected getReach(): Reach {
    return {};
  }

  protected override getElementBounds(box: Box3, row: number, face: number): void {
    if (this.props.extruded) box.setFromPoints(this.#cornersOf(row, face));
  }

  protected getShape(shape: Shape, row: number, face: number): void {
    shape.polygon(this.#cornersOf(row, face));
  }

  #cornersOf(row: number, face: number): Vector3[] {
    for (const which of TRIANGLE) this.#faces.corners.at(face, triangle[which], which);
    const {extruded, elevationScale} = this.props;
    if (!extruded) return triangle;

    const isWall = triangle[1].equals(triangle[2]);
    wall[3].copy(wall[0]);
    const meters = this.columns.getElevation.at(row) * elevationScale;
    for (let which = isWall ? 2 : 0; which < wall.length; which++) {
      wall[which].y += meters * this.plane.unitsPerMeter(wall[which].z);
    }
    return isWall ? wall : triangle;
  }
}
