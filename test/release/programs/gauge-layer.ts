// Shows what the GLSL functions that squares do not need give, each as a shade of red.
import {Vector3} from 'three';
import {Layer, PositionColumn, PreciseColumn, splitNumber} from 'three-strata';
import type {Accessor, LayerProps, LayerShader, Position} from 'three-strata';
import type {Reach, Shape, Uniforms} from 'three-strata';

interface GaugeLayerProps<Row> extends LayerProps<Row> {
  getPosition?: Accessor<Row, Position>;
  getTime?: Accessor<Row, number>;
  now?: number;
}

/** Row by row, in 0-255. */
const READINGS = [
  'difference(now, getTime(row))',
  '100.0 * unitsPerPixelAtCenter() / unitsPerMeter(point)',
  'toPixels(clip).x - toPixels(toClip(getPosition(0))).x',
  'toPixels(clip).y - toPixels(toClip(getPosition(0))).y',
  '255.0 * groundSquash(point, clip)',
  'clipSegment(point, other) ? 200.0 : 100.0'
];

export class GaugeLayer<Row> extends Layer<Row, GaugeLayerProps<Row>> {
  static override layerName = 'GaugeLayer';
  static override defaultProps = {getTime: 0, now: 0};

  protected readonly columns = {getPosition: new PositionColumn(), getTime: new PreciseColumn()};

  protected override getUniforms(): Uniforms {
    return {now: splitNumber(this.props.now)};
  }

  protected getShader(): LayerShader {
    return {
      shared: 'varying float vReading;',
      vertex: `
        vec4 vertex(int row, int element, int corner) {
          vec3 point = getPosition(row);
          vec3 other = getPosition(0);
          vec4 clip = toClip(point);
          ${READINGS.map((reading, row) => `if (row == ${row}) vReading = ${reading};`).join('\n')}
          return offsetPixels(clip, 4.0 * quadCorner(corner));
        }`,
      // The last row is seen, but left out of picks on the GPU.
      fragment: `
        vec4 fragment() {
          #ifdef ID_PASS
            if (abs(vReading - 200.0) < 0.5) discard;
          #endif
          return vec4(vReading / 255.0, 0.0, 0.0, 1.0);
        }`
    };
  }

  protected getReach(): Reach {
    return {pixels: 6};
  }

  protected getShape(shape: Shape, row: number): void {
    const center = new Vector3();
    this.columns.getPosition.at(row, center);
    shape.billboardPolygon(center, [-4, -4, 4, -4, 4, 4, -4, 4]);
  }
}
