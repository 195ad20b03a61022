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
import {Borders} from '../thinning/borders.ts';
import {Thinner} from '../thinning/thinner.ts';
import {
  BODY_DEFAULTS,
  describeWires,
  materialOf,
  quadTriangles,
  type BodyProps
} from './body-props.ts';
import {checkNumberProps} from './number-props.ts';
import {PolygonFaces} from './polygon-faces.ts';
import {
  countCorners,
  isPolygonGeometry,
  POLYGON_FORMS,
  polygonsOf,
  type PolygonGeometry,
  type PositionFormat,
  type Ring
} from './polygon-geometry.ts';
import * as glsl from './solid-polygon-shader.ts';

export interface SolidPolygonLayerProps<Row = unknown> extends LayerProps<Row>, BodyProps {
  /** Default: the row's `polygon`. */
  getPolygon?: Accessor<Row, PolygonGeometry>;
  /** Default: black. */
  getFillColor?: Accessor<Row, Color>;
  /** That of the `wireframe`. Default: black. */
  getLineColor?: Accessor<Row, Color>;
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
    ...BODY_DEFAULTS,
    getPolygon: row => row.polygon,
    getLineColor: [0, 0, 0, 255],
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
    getLineColor: new ColorColumn(),
    getElevation: new NumberColumn()
  };

  protected override readonly tessellation: Tessellation = {
    inputs: ['getPolygon', 'extruded', 'positionFormat'],
    columns: {corners: this.#faces.corners},
    estimate: row => {
      const {extruded, positionFormat} = this.props;
      const corners = countCorners(this.columns.getPolygon.at(row), positionFormat);
      return Math.max(0, extruded ? 2 * corners - 4 : corners - 3);
    },
    build: (row, add) =>
      this.#faces.build(
        this.#polygonsOf(row),
        {plane: this.plane, hasWalls: this.props.extruded},
        add
      ),
    simplify: ({tolerance}) => {
      // A wall is shaded by its direction, however short it is.
      if (this.props.extruded) return null;
      const {plane} = this;
      const faces = new PolygonFaces();
      const borders = new Borders();
      const thinner = new Thinner(plane, tolerance, borders);
      return {
        columns: {corners: faces.corners},
        survey: row =>
          this.#polygonsOf(row)
            .flat()
            .forEach(ring => borders.add(ring)),
        build: (row, add) =>
          faces.build(this.#polygonsOf(row), {plane, hasWalls: false, thinner}, add)
      };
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
    const {filled, extruded, wireframe} = this.props;
    return !filled && !(extruded && wireframe);
  }

  protected getShader(): LayerShader {
    const {extruded, filled, wireframe} = this.props;
    if (!extruded) return {...glsl, shareable: true, triangles: TRIANGLE};
    const material = materialOf(this.props);
    return {
      ...glsl,
      shareable: true,
      solid: true,
      material,
      defines: {EXTRUDED: true, WIREFRAME: wireframe, LIT: material !== null},
      triangles: [...quadTriangles(0, filled ? 1 : 0), ...quadTriangles(4, wireframe ? 3 : 0)]
    };
  }

  protected override getUniforms(): Uniforms {
    return {elevationScale: this.props.elevationScale};
  }

  protected getReach(): Reach {
    return this.props.wireframe ? {pixels: 1} : {};
  }

  protected override getElementBounds(box: Box3, row: number, face: number): void {
    if (this.props.extruded) box.setFromPoints(this.#cornersOf(row, face));
  }

  protected getShape(shape: Shape, row: number, face: number): void {
    const corners = this.#cornersOf(row, face);
    if (this.props.filled) shape.polygon(corners);
    else if (corners === wall) describeWires(shape, corners);
  }

  #polygonsOf(row: number): Ring[][] {
    return polygonsOf(this.columns.getPolygon.at(row), this.props.positionFormat);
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
