// A layer with GLSL of its own: squares that face the camera, sized in metres or pixels.
import {Vector3} from 'three';
import {ColorColumn, Layer, NumberColumn, PositionColumn, SizeRule} from 'three-strata';
import type {Accessor, Color, LayerProps, LayerShader, Position} from 'three-strata';
import type {Reach, Shape, Uniforms, Units} from 'three-strata';
import {conformanceChecks} from 'three-strata/testing';

interface SquareLayerProps<Row> extends LayerProps<Row> {
  getPosition?: Accessor<Row, Position>;
  /** From the centre to a side. */
  getSize?: Accessor<Row, number>;
  getColor?: Accessor<Row, Color>;
  sizeUnits?: Units;
  sizeScale?: number;
  sizeMinPixels?: number;
  sizeMaxPixels?: number;
}

const center = new Vector3();

export class SquareLayer<Row> extends Layer<Row, SquareLayerProps<Row>> {
  static override layerName = 'SquareLayer';
  static override defaultProps = {
    getSize: 8,
    getColor: 'teal',
    sizeUnits: 'meters',
    sizeScale: 1,
    sizeMinPixels: 0,
    sizeMaxPixels: Number.MAX_SAFE_INTEGER
  };

  protected readonly columns = {
    getPosition: new PositionColumn(),
    getSize: new NumberColumn(),
    getColor: new ColorColumn()
  };

  protected override getUniforms(): Uniforms {
    return {sizeRule: new SizeRule(this.props, 'size').uniform};
  }

  protected getShader(): LayerShader {
    return {
      shared: `varying vec2 vOffset; varying float vSize; varying vec4 vColor;`,
      vertex: `
        vec4 vertex(int row, int element, int corner) {
          if (getSize(row) <= 0.0) return NOWHERE;
          vec3 point = getPosition(row);
          vec4 clip = toClip(point);
          float pixel = unitsPerPixel(clip);
          float size = toLength(sizeRule, getSize(row), unitsPerMeter(point), pixel) / pixel;
          vSize = max(size, minHalfWidth / pixelRatio);
          vColor = getColor(row);
          vOffset = quadCorner(corner) * (vSize + 1.0);
          return offsetPixels(clip, vOffset);
        }`,
      fragment: `
        vec4 fragment() {
          float covered = coverage((max(abs(vOffset.x), abs(vOffset.y)) - vSize) * pixelRatio);
          if (covered == 0.0) discard;
          return vec4(vColor.rgb, vColor.a * covered);
        }`
    };
  }

  protected getReach(): Reach {
    return new SizeRule(this.props, 'size').reach(this.columns.getSize.max, Math.SQRT2);
  }

  protected override isDrawn(row: number): boolean {
    return this.columns.getSize.at(row) > 0;
  }

  protected getShape(shape: Shape, row: number): void {
    this.columns.getPosition.at(row, center);
    const pixel = shape.unitsPerPixel(center);
    const rule = new SizeRule(this.props, 'size');
    const half =
      rule.toLength(this.columns.getSize.at(row), shape.unitsPerMeter(center), pixel) / pixel;
    shape.billboardPolygon(center, [-half, -half, half, -half, half, half, -half, half]);
  }
}

interface Plot {
  at: number[];
  meters: number;
  color: number[];
}

export const checks = conformanceChecks<Plot>({
  create: props => new SquareLayer(props),
  props: {
    getPosition: (row: Plot) => row.at,
    getSize: (row: Plot) => row.meters,
    getColor: (row: Plot) => row.color
  },
  createRow: ({pixel, camera, random, metersPerPixel}) => ({
    at: camera.unproject(pixel),
    meters: random.between(5, 16) * metersPerPixel,
    color: [0, 1, 2].map(() => Math.floor(random.between(0, 256)))
  }),
  outline({at, meters}, camera) {
    const [x, y, scale] = camera.worldToScreen(camera.toWorld(at));
    const half = meters * camera.meter(at[1]) * scale;
    // prettier-ignore
    return [[[[x - half, y - half], [x + half, y - half], [x + half, y + half], [x - half, y + half]]]];
  },
  colorOf: row => row.color,
  degenerateRows: ({pixel, camera}) => [{at: []}, {at: camera.unproject(pixel), meters: 0}]
});
