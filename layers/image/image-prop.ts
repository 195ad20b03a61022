import {
  LinearFilter,
  LinearMipmapLinearFilter,
  NearestFilter,
  NoColorSpace,
  Texture,
  type VideoTexture
} from 'three';
import {describeValue, type Uniforms} from '../../src/index.ts';
import {createContext, decodeImage, loadImage, whenLoaded} from './load-image.ts';
import {LoadedProp, type LoadListener} from './loaded-prop.ts';

/**
 * A URL, a file, a picture, which is copied as it is now, or a texture, which stays the user's and is shown
 * the way up that a `PlaneGeometry` shows it.
 */
export type ImageSource =
  | string
  | URL
  | Blob
  | HTMLImageElement
  | HTMLCanvasElement
  | OffscreenCanvas
  | ImageBitmap
  | ImageData
  | Texture;

/** How an image is enlarged and reduced. Both default to `'linear'`. */
export interface TextureParameters {
  magFilter?: 'linear' | 'nearest';
  minFilter?: 'linear' | 'nearest';
}

/** Declares `vec4 imageColor(vec2 at, vec2 dx, vec2 dy)`: sRGB and alpha, from the top left in 0-1. */
export const IMAGE_GLSL = /* glsl */ `
vec4 imageColor(vec2 at, vec2 dx, vec2 dy) {
  vec4 color = textureGrad(image, isImageFlipped ? vec2(at.x, 1.0 - at.y) : at, dx, dy);
  if (isImagePremultiplied) color.rgb /= max(color.a, 1e-4);
  return isImageLinear ? sRGBTransferOETF(color) : color;
}
`;

/** The uniforms that `IMAGE_GLSL` reads. A texture of our own has its top row first. */
export function imageUniforms(image: Texture, isOwn: boolean): Uniforms {
  // three leaves it to a material's shader to decode video.
  const isVideo = (image as Partial<VideoTexture>).isVideoTexture === true;
  return {
    image,
    isImageFlipped: !isOwn,
    isImagePremultiplied: image.premultiplyAlpha,
    isImageLinear: image.colorSpace !== NoColorSpace && !isVideo
  };
}

/** A prop that is an `ImageSource`, as a texture. */
export class ImageProp {
  readonly #name: string;
  readonly #loaded: LoadedProp<Texture | HTMLCanvasElement>;
  readonly #own = Object.assign(new Texture(), {
    flipY: false,
    premultiplyAlpha: true,
    anisotropy: 4
  });

  constructor(name: string, listener: LoadListener) {
    this.#name = name;
    this.#loaded = new LoadedProp(name, listener);
  }

  get isLoading(): boolean {
    return this.#loaded.isLoading;
  }

  get isReady(): boolean {
    return this.#loaded.value !== null;
  }

  get texture(): Texture {
    const {value} = this.#loaded;
    return isTexture(value) ? value : this.#own;
  }

  /** In pixels. An older three's textures do not tell. */
  get size(): {width: number; height: number} {
    const image = (this.texture.image ?? {}) as Partial<Record<string, number>>;
    return {
      width: image.videoWidth ?? image.displayWidth ?? image.width ?? 0,
      height: image.videoHeight ?? image.displayHeight ?? image.height ?? 0
    };
  }

  get uniforms(): Uniforms {
    return imageUniforms(this.texture, this.texture === this.#own);
  }

  /** Call this from `onChange`. Throws for what is no image. */
  set(prop: unknown, parameters?: TextureParameters | null): void {
    this.#loaded.set(prop, (source, signal) => this.#read(source, signal));
    const {value} = this.#loaded;
    const own = this.#own;
    const next = {
      image: isTexture(value) ? null : value,
      magFilter: parameters?.magFilter === 'nearest' ? NearestFilter : LinearFilter,
      minFilter: parameters?.minFilter === 'nearest' ? NearestFilter : LinearMipmapLinearFilter
    };
    if (Object.entries(next).every(([name, each]) => own[name as keyof Texture] === each)) return;
    // Its storage can't change size.
    own.dispose();
    Object.assign(own, next);
    if (next.image) own.needsUpdate = true;
    else own.version = 0;
  }

  /** Forgets an image that another is on its way to replace. */
  dropOutdated(): void {
    this.#loaded.dropOutdated();
  }

  dispose(): void {
    this.set(null);
  }

  #read(
    source: unknown,
    signal: AbortSignal
  ): Texture | HTMLCanvasElement | Promise<HTMLCanvasElement> {
    if (isTexture(source)) return source;
    if (typeof source === 'string') return loadImage(source, signal).then(({image}) => copy(image));
    if (source instanceof Blob) {
      const name = source instanceof File ? source.name : 'the Blob';
      return decodeImage(source, name).then(({image}) => copy(image));
    }
    if (source instanceof HTMLImageElement) return whenLoaded(source).then(() => copy(source));
    const kinds = [HTMLCanvasElement, OffscreenCanvas, ImageBitmap, ImageData];
    if (kinds.some(Kind => source instanceof Kind)) return copy(source as Picture);
    throw new TypeError(
      `${this.#name} must be a URL, a Blob, an image, a canvas, an ImageBitmap, ImageData or a Texture, ` +
        `not ${describeValue(source)}`
    );
  }
}

type Picture = Exclude<ImageSource, string | URL | Blob | Texture>;

function isTexture(source: unknown): source is Texture {
  return (source as Partial<Texture> | null)?.isTexture === true;
}

/** On a canvas, all kinds of picture are the same way up and have the same kind of alpha. */
function copy(picture: Picture): HTMLCanvasElement {
  const [width, height] =
    'naturalWidth' in picture
      ? [picture.naturalWidth, picture.naturalHeight]
      : [picture.width, picture.height];
  if (width * height === 0) throw new RangeError(`the image is ${width} × ${height} pixels`);
  const context = createContext(width, height);
  if (picture instanceof ImageData) context.putImageData(picture, 0, 0);
  else context.drawImage(picture, 0, 0, width, height);
  // Throws here for an image of another origin, and not in the middle of a frame.
  context.getImageData(0, 0, 1, 1);
  return context.canvas;
}
