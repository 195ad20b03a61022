import {MathUtils, Vector3, type Box3} from 'three';
import {
  ColorColumn,
  describeValue,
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
import {BODY_DEFAULTS, describeWires, materialOf, type BodyProps} from '../polygon/body-props.ts';
import {LINE_WIDTH_DEFAULTS, type LineWidthProps} from '../polygon/line-width-props.ts';
import {checkNumberProps} from '../polygon/number-props.ts';
import {fragment, shared, trianglesOf, vertex} from './column-shader.ts';

export interface ColumnLayerProps<Row = unknown>
  extends LayerProps<Row>, LineWidthProps, BodyProps {
  /** The middle of the column's foot. Default: the row's `position`. */
  getPosition?: Accessor<Row, Position>;
  /** In metres. Default: 1000. */
  getElevation?: Accessor<Row, number>;
  /** Default: black. */
  getFillColor?: Accessor<Row, Color>;
  /** Default: black. */
  getLineColor?: Accessor<Row, Color>;
  /** The width of the stroke, which is centred on the edge. Default: 1. */
  getLineWidth?: Accessor<Row, number>;
  /** The number of sides, from 3 to 1000. Default: 20. */
  diskResolution?: number;
  /** From the axis to a corner. Default: 1000. */
  radius?: number;
  /** `'common'` is the projection's own unit, the same length all over the map. Default: `'meters'`. */
  radiusUnits?: Units | 'common';
  /** The share of the radius that is drawn. Default: 1. */
  coverage?: number;
  /** Degrees anticlockwise. At 0 a corner points east. Default: 0. */
  angle?: number;
  /** Moves the column east and north, in radii. Default: `[0, 0]`. */
  offset?: readonly number[];
  /** Default: 1. */
  elevationScale?: number;
  /** Default: true. */
  extruded?: boolean;
  /** Default: true. */
  filled?: boolean;
  /** Whether a column that is not extruded has a stroke. Default: false. */
  stroked?: boolean;
}

const RADIUS_UNITS = ['meters', 'pixels', 'common'];
const MAX_SIDES = 1000;

const axis = /* @__PURE__ */ new Vector3();

/** A regular prism for each row. */
export class ColumnLayer<Row = unknown> extends Layer<Row, ColumnLayerProps<Row>> {
  static override layerName = 'ColumnLayer';
  static override defaultProps: object = {
    ...LINE_WIDTH_DEFAULTS,
    ...BODY_DEFAULTS,
    getPosition: row => row.position,
    getElevation: 1000,
    getFillColor: [0, 0, 0, 255],
    getLineColor: [0, 0, 0, 255],
    getLineWidth: 1,
    diskResolution: 20,
    radius: 1000,
    radiusUnits: 'meters',
    coverage: 1,
    angle: 0,
    offset: [0, 0],
    elevationScale: 1,
    extruded: true,
    filled: true,
    stroked: false
  } satisfies ColumnLayerProps<{position: Position}>;

  protected readonly columns = {
    getPosition: new PositionColumn(),
    getElevation: new NumberColumn(),
    getFillColor: new ColorColumn(),
    getLineColor: new ColorColumn(),
    getLineWidth: new NumberColumn()
  };

  protected override readonly boundsInputs = ['getElevation', 'elevationScale', 'extruded'];

  #lineWidth!: SizeRule;
  /** For each corner: the way to it from the axis, and room for its place on the two rims. */
  #corners: {direction: Vector3; upper: Vector3; lower: Vector3}[] = [];

  protected override onChange(): void {
    checkProps(this.props);
    const {diskResolution, angle} = this.props;
    this.#lineWidth = new SizeRule(this.props, 'lineWidth');
    this.#corners = Array.from({length: diskResolution}, (_, at) => {
      const turn = MathUtils.degToRad(angle + (360 * at) / diskResolution);
      const direction = new Vector3(Math.cos(turn), 0, -Math.sin(turn));
      return {direction, upper: new Vector3(), lower: new Vector3()};
    });
  }

  protected override get isBlank(): boolean {
    const {filled, radius, coverage} = this.props;
    return (!filled && !this.#hasStroke && !this.#hasWires) || radius * coverage === 0;
  }

  protected getShader(): LayerShader {
    const {diskResolution, extruded, filled} = this.props;
    const material = extruded ? materialOf(this.props) : null;
    const [wires, stroke] = [this.#hasWires, this.#hasStroke];
    const top = filled || !(stroke || wires);
    return {
      shared,
      vertex,
      fragment,
      defines: {EXTRUDED: extruded, STROKED: stroke, WIREFRAME: wires, LIT: material !== null},
      triangles: trianglesOf(diskResolution, {top, quads: extruded ? top : stroke, wires}),
      material,
      flat: true,
      solid: extruded,
      shareable: true
    };
  }

  protected override getUniforms(): Uniforms {
    const {diskResolution, radius, radiusUnits, coverage, offset, elevationScale} = this.props;
    const {x, z} = this.#corners[0].direction;
    const turn = (2 * Math.PI) / diskResolution;
    return {
      sides: diskResolution,
      firstCorner: [x, z],
      sideTurn: [Math.cos(turn), -Math.sin(turn)],
      radiusUnit: RADIUS_UNITS.map(units => Number(units === radiusUnits)),
      drawnRadius: radius * coverage,
      axisOffset: [radius * offset[0], -radius * offset[1]],
      elevationScale,
      lineWidthRule: this.#lineWidth.uniform
    };
  }

  protected getReach(): Reach {
    const {radius, radiusUnits, coverage, offset} = this.props;
    const length = radius * (coverage + Math.hypot(offset[0], offset[1]));
    // A metre is at its shortest at z = 0, so no length is more metres long than it is there.
    const perUnit = radiusUnits === 'common' ? 1 / this.plane.unitsPerMeter(0) : 1;
    const reach = radiusUnits === 'pixels' ? {pixels: length} : {meters: length * perUnit};
    if (!this.#hasStroke) return reach;
    return this.#lineWidth.reach(this.columns.getLineWidth.max, this.#mitre, reach);
  }

  protected override getElementBounds(box: Box3, row: number): void {
    this.columns.getPosition.at(row, axis);
    box.expandByPoint(axis.setY(axis.y + this.#heightOf(row, axis)));
  }

  protected getShape(shape: Shape, row: number): void {
    const {radius, radiusUnits, coverage, offset, extruded, filled} = this.props;
    this.columns.getPosition.at(row, axis);
    const [meter, pixel] = [shape.unitsPerMeter(axis), shape.unitsPerPixel(axis)];
    const length = radius * [meter, pixel, 1][RADIUS_UNITS.indexOf(radiusUnits)];
    const width = this.#lineWidth.toLength(this.columns.getLineWidth.at(row), meter, pixel);
    const mitre = this.#hasStroke ? width * this.#mitre : 0;
    const height = this.#heightOf(row, axis);
    axis.x += offset[0] * length;
    axis.z -= offset[1] * length;

    const corners = this.#corners;
    for (const {direction, upper, lower} of corners) {
      lower.copy(axis).addScaledVector(direction, length * coverage + mitre);
      upper.copy(axis).addScaledVector(direction, Math.max(0, length * coverage - mitre));
      upper.y += height;
    }
    if (filled) shape.polygon(corners.map(corner => corner.upper));
    if (!extruded && !this.#hasStroke) return;
    corners.forEach((from, at) => {
      const to = corners[(at + 1) % corners.length];
      const quad = [from.lower, to.lower, to.upper, from.upper];
      if (extruded && !filled) describeWires(shape, quad);
      else shape.polygon(quad);
    });
  }

  get #hasStroke(): boolean {
    return this.props.stroked && !this.props.extruded;
  }

  get #hasWires(): boolean {
    return this.props.wireframe && this.props.extruded;
  }

  /** How far a stroke reaches beyond a corner, in widths. */
  get #mitre(): number {
    return 0.5 / Math.cos(Math.PI / this.props.diskResolution);
  }

  #heightOf(row: number, foot: Vector3): number {
    const {extruded, elevationScale} = this.props;
    const meters = extruded ? this.columns.getElevation.at(row) * elevationScale : 0;
    return meters * this.plane.unitsPerMeter(foot.z);
  }
}

function checkProps<Row>(props: Required<ColumnLayerProps<Row>>): void {
  checkNumberProps(props, {radius: 0, coverage: 0, angle: -Infinity, elevationScale: -Infinity});
  const {diskResolution: sides, radiusUnits, offset} = props;
  const refuse = (name: keyof ColumnLayerProps, wanted: string): never => {
    throw new TypeError(`${name} must be ${wanted}, not ${describeValue(props[name])}`);
  };
  if (!Number.isInteger(sides) || sides < 3 || sides > MAX_SIDES) {
    refuse('diskResolution', `a whole number from 3 to ${MAX_SIDES}`);
  }
  if (!RADIUS_UNITS.includes(radiusUnits)) refuse('radiusUnits', `'meters', 'pixels' or 'common'`);
  if (!Array.isArray(offset) || !Number.isFinite(offset[0] + offset[1])) refuse('offset', '[x, y]');
}
