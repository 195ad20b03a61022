import {DoubleSide, Euler, FrontSide, MathUtils, Matrix4, Vector3, type Material} from 'three';
import {
  ColorColumn,
  drawAsParts,
  Layer,
  PositionColumn,
  SizeRule,
  VectorColumn,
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
import {MeshModel, type MeshSource} from './mesh-model.ts';
import * as glsl from './mesh-shader.ts';

export interface MeshLayerProps<Row = unknown> extends LayerProps<Row> {
  /** What each row is drawn as, with x east, y up and z south. Default: null, which draws nothing. */
  mesh?: MeshSource | null;
  /**
   * One of three's mesh materials, or one for each group of the geometry. Default: an object's own;
   * for a geometry, plain shading that needs no lights.
   */
  material?: Material | readonly Material[] | null;
  /** Default: the row's `position`. */
  getPosition?: Accessor<Row, Position>;
  /** Multiplies the material's colour. Default: white. */
  getColor?: Accessor<Row, Color>;
  /** `[pitch, yaw, roll]` in degrees: about north, up and east. Default: `[0, 0, 0]`. */
  getOrientation?: Accessor<Row, ArrayLike<number>>;
  /** Along the mesh's own x, y and z. Default: `[1, 1, 1]`. */
  getScale?: Accessor<Row, ArrayLike<number>>;
  /** `[east, north, up]` from the position, in metres. Default: `[0, 0, 0]`. */
  getTranslation?: Accessor<Row, ArrayLike<number>>;
  /** What one unit of the mesh is. Default: `'meters'`. */
  sizeUnits?: Units;
  /** Default: 1. */
  sizeScale?: number;
  /** The least length of one unit of the mesh. Default: 0. */
  sizeMinPixels?: number;
  /** Default: no limit. */
  sizeMaxPixels?: number;
  /** Sets the layer's property of that name. Default: true. */
  castShadow?: boolean;
  /** Sets the layer's property of that name. Default: true. */
  receiveShadow?: boolean;
}

const anchor = /* @__PURE__ */ new Vector3();
const vector = /* @__PURE__ */ new Vector3();
const turn = /* @__PURE__ */ new Euler(0, 0, 0, 'YZX');
const placement = /* @__PURE__ */ new Matrix4();
const triangle = /* @__PURE__ */ Array.from({length: 3}, () => new Vector3());

/** Your own geometry or model at each row, lit by the scene's lights. */
export class MeshLayer<Row = unknown> extends Layer<Row, MeshLayerProps<Row>> {
  static override layerName = 'MeshLayer';
  static override defaultProps: object = {
    mesh: null,
    material: null,
    getPosition: row => row.position,
    getColor: [255, 255, 255, 255],
    getOrientation: [0, 0, 0],
    getScale: [1, 1, 1],
    getTranslation: [0, 0, 0],
    sizeUnits: 'meters',
    sizeScale: 1,
    sizeMinPixels: 0,
    sizeMaxPixels: Number.MAX_SAFE_INTEGER,
    castShadow: true,
    receiveShadow: true
  } satisfies MeshLayerProps<{position: Position}>;

  protected readonly columns = {
    getPosition: new PositionColumn(),
    getColor: new ColorColumn(),
    getOrientation: new VectorColumn(3),
    getScale: new VectorColumn(3),
    getTranslation: new VectorColumn(3)
  };

  #model = new MeshModel(null, null);
  #size!: SizeRule;

  protected override onChange(): void {
    const {props} = this;
    this.#size = new SizeRule(props, 'size');
    if (!this.#isModelCurrent) this.#model = new MeshModel(props.mesh, props.material);
  }

  protected override onUpdate(): void {
    if (!this.#isModelCurrent) this.invalidate();
  }

  protected override get isBlank(): boolean {
    return !this.#model.parts.some(part => part.material.visible);
  }

  protected getShader(): LayerShader {
    return {...glsl, mode: drawAsParts(this.#model.parts), solid: true};
  }

  protected override getUniforms(): Uniforms {
    const {box} = this.#model;
    const size = box.getSize(vector).toArray();
    return {
      sizeRule: this.#size.uniform,
      meshCenter: box.getCenter(vector).toArray(),
      meshOverSize: size.map(length => (length > 0 ? 1 / length : 0))
    };
  }

  protected getReach(): Reach {
    const {getScale, getTranslation} = this.columns;
    const meters = Math.sqrt(3) * getTranslation.maxAbs;
    const shift = meters > 0 ? {meters} : undefined;
    return this.#size.reach(1, this.#model.radius * getScale.maxAbs, shift);
  }

  /** A mesh that is scaled to a line or a point has no faces left. */
  protected override isDrawn(row: number): boolean {
    const {x, y, z} = read(this.columns.getScale, row);
    return x * y !== 0 || y * z !== 0 || z * x !== 0;
  }

  protected getShape(shape: Shape, row: number): void {
    this.#place(shape, row);
    for (const {geometry, material} of this.#model.parts) {
      if (!material.visible) continue;
      const positions = geometry.attributes.position.array;
      const corners = geometry.index?.array ?? [];
      const {side} = material;
      for (let at = 0; at < corners.length; at += 3) {
        for (let which = 0; which < 3; which++) {
          triangle[which].fromArray(positions, 3 * corners[at + which]).applyMatrix4(placement);
        }
        const isShown = side === DoubleSide || shape.seesFront(triangle) === (side === FrontSide);
        if (isShown) shape.polygon(triangle);
      }
    }
  }

  get #isModelCurrent(): boolean {
    return this.#model.isFor(this.props.mesh, this.props.material);
  }

  /** Sets `placement` to what the shader's `place` returns. */
  #place(shape: Shape, row: number): void {
    const {getPosition, getOrientation, getScale, getTranslation} = this.columns;
    getPosition.at(row, anchor);
    const meter = shape.unitsPerMeter(anchor);
    const unit = this.#size.toLength(1, meter, shape.unitsPerPixel(anchor));
    const {x: east, y: north, z: up} = read(getTranslation, row).multiplyScalar(meter);
    const {x: pitch, y: yaw, z: roll} = read(getOrientation, row).multiplyScalar(MathUtils.DEG2RAD);
    placement
      .makeRotationFromEuler(turn.set(roll, yaw, -pitch))
      .scale(read(getScale, row).multiplyScalar(unit))
      .setPosition(anchor.x + east, anchor.y + up, anchor.z - north);
  }
}

function read(column: VectorColumn, row: number): Vector3 {
  return vector.set(column.at(row, 0), column.at(row, 1), column.at(row, 2));
}
