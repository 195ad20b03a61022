import {Vector3, type Texture} from 'three';
import {
  Layer,
  PositionColumn,
  VectorColumn,
  type Bounds,
  type LayerProps,
  type LayerShader,
  type Reach,
  type Shape,
  type Tessellation,
  type Uniforms
} from '../../src/index.ts';

export interface PatchLayerProps extends LayerProps {
  /** See `Patch`. */
  corners: readonly number[];
  over: Texture;
  under: Texture;
  overBounds: Bounds;
  underBounds: Bounds;
  /** The shares of the two images. */
  weights: [over: number, under: number];
}

const SHADER: LayerShader = {
  triangles: [0, 1, 2],
  shared: /* glsl */ `varying vec4 vPlaces;`,
  vertex: /* glsl */ `
    vec4 vertex(int row, int element, int corner) {
      vPlaces = corner == 0 ? places0(element) : corner == 1 ? places1(element) : places2(element);
      return toClip(points(element, corner));
    }`,
  // The images are premultiplied, so that filtering and mixing them brings no fringes.
  fragment: /* glsl */ `
    vec4 fragment() {
      #ifdef ID_PASS
        return vec4(1.0);
      #else
        vec4 color = weights.x * texture(over, vPlaces.xy);
        if (weights.y > 0.0) color += weights.y * texture(under, vPlaces.zw);
        return vec4(color.rgb / max(color.a, 1e-6), color.a);
      #endif
    }`
};

const triangle = /* @__PURE__ */ [0, 1, 2].map(() => new Vector3());

/** Draws one patch of a mosaic. Its one row is what a pick gives. */
export class PatchLayer extends Layer<unknown, PatchLayerProps> {
  static override layerName = 'PatchLayer';

  protected readonly columns = {};
  protected override readonly pickAs = 'area';
  readonly #points = new PositionColumn(3);
  /** Where each corner is in the two images. */
  readonly #places = [0, 1, 2].map(() => new VectorColumn(4));

  protected override readonly tessellation: Tessellation = {
    inputs: ['corners', 'overBounds', 'underBounds'],
    columns: {
      points: this.#points,
      places0: this.#places[0],
      places1: this.#places[1],
      places2: this.#places[2]
    },
    build: (_row, add) => {
      const {corners, overBounds, underBounds} = this.props;
      for (let at = 0; at < corners.length;) {
        const element = add();
        for (let which = 0; which < 3; which++, at += 4) {
          const [x, y] = [corners[at + 2], corners[at + 3]];
          this.#points.setPoint(element, triangle[0].set(corners[at], 0, -corners[at + 1]), which);
          this.#places[which].set(element, [
            ...placeIn(overBounds, x, y),
            ...placeIn(underBounds, x, y)
          ]);
        }
      }
      return undefined;
    }
  };

  protected getShader(): LayerShader {
    return SHADER;
  }

  protected override getUniforms(): Uniforms {
    const {over, under, weights} = this.props;
    return {over, under, weights};
  }

  protected getReach(): Reach {
    return {};
  }

  protected getShape(shape: Shape, _row: number, element: number): void {
    triangle.forEach((corner, which) => this.#points.at(element, corner, which));
    shape.polygon(triangle);
  }
}

function placeIn([west, south, east, north]: Bounds, x: number, y: number): number[] {
  return [(x - west) / (east - west), (north - y) / (north - south)];
}
