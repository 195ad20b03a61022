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
  /** Whether the images are seen at a slant or warped, and so squeezed more one way than the other. */
  isSqueezed: boolean;
}

const SHADER: LayerShader = {
  triangles: [0, 1, 2],
  shared: /* glsl */ `varying vec4 vPlaces;`,
  vertex: /* glsl */ `
    vec4 vertex(int row, int element, int corner) {
      vPlaces = corner == 0 ? places0(element) : corner == 1 ? places1(element) : places2(element);
      return toClip(points(element, corner));
    }`,
  // The images are premultiplied, so that filtering and mixing them brings no fringes. `look` is
  // anisotropic filtering, which takes more samples only where the ground slants, and mixes levels itself.
  fragment: /* glsl */ `
    #ifdef SQUEEZED
    vec4 look(sampler2D image, vec2 place) {
      vec2 size = vec2(textureSize(image, 0));
      vec2 across = dFdx(place) * size;
      vec2 up = dFdy(place) * size;
      vec2 axis = dot(across, across) > dot(up, up) ? across : up;
      float major = max(length(axis), 1.0);
      float minor = max(abs(across.x * up.y - across.y * up.x) / major, 1.0);
      float count = clamp(floor(major / minor + 0.5), 1.0, 8.0);
      float level = log2(max(minor, major / (count + 0.5)));
      vec4 sum = vec4(0.0);
      for (float at = 0.5; at < count; at++) {
        vec2 point = place + (at / count - 0.5) * axis / size;
        vec4 fine = textureLod(image, point, floor(level));
        sum += level > 0.0 ? mix(fine, textureLod(image, point, ceil(level)), fract(level)) : fine;
      }
      return sum / count;
    }
    #else
      #define look texture
    #endif

    vec4 fragment() {
      #ifdef ID_PASS
        return vec4(1.0);
      #else
        vec4 color = weights.x * look(over, vPlaces.xy);
        if (weights.y > 0.0) color += weights.y * look(under, vPlaces.zw);
        return vec4(color.rgb / max(color.a, 1e-6), color.a);
      #endif
    }`
};

const SQUEEZED_SHADER: LayerShader = /* @__PURE__ */ Object.assign(
  {defines: {SQUEEZED: true}},
  SHADER
);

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
    return this.props.isSqueezed ? SQUEEZED_SHADER : SHADER;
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
