import type {BufferGeometry, Camera, DataTexture, Material, Mesh, Object3D, Scene} from 'three';
import type {TextureDataType, Vector4, WebGLRenderer, WebGLRenderTarget} from 'three';
import {WebGLBackend} from './webgl-backend.ts';

/** A block of a texture. It is one line high, or as wide as the texture. */
export interface TexelBlock {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** What three is about to draw, as it tells `onBeforeRender`. A shadow map has no scene. */
export interface RenderItem {
  mesh: Mesh;
  scene: Scene | null;
  camera: Camera;
  geometry: BufferGeometry;
}

/**
 * All that the engine asks of a renderer beyond three's documented API: its private parts, and the
 * graphics API behind it. Versions of three differ in this folder only.
 */
export interface Backend {
  readonly maxTextureSize: number;
  /** The widest type that draws can add to, or null if there is none. */
  readonly sumType: TextureDataType | null;
  readonly isLost: boolean;
  /** Another value once a lost context is restored, when all targets are empty. */
  readonly generation: unknown;
  /** Writes the part of the target that is being drawn to, in device pixels. */
  getViewport(target: Vector4): Vector4;
  /**
   * Gives a camera the reversed projection that the renderer needs. three does the same, but only in
   * the middle of the camera's first draw, when a layer has read the projection already.
   */
  matchDepth(camera: Camera): void;
  /** Uploads some blocks of a texture's own data again. */
  uploadTexels(texture: DataTexture, blocks: readonly TexelBlock[]): void;
  /** Draws an item once more, now, with any material. */
  draw(item: RenderItem, material: Material): void;
  /** Has the next draw send its uniforms, also if it has the same material as the last. */
  renewUniforms(material: Material): void;
  /** Of the transparent objects that pass a test, the last in a scene's frame, if that is known. */
  lastTransparentOf(scene: Scene, test: (object: Object3D) => boolean): Object3D | undefined;
  /** Clears a target and draws into it. It leaves the renderer as it found it, also in mid-frame. */
  renderOffscreen(target: WebGLRenderTarget, scene: Object3D, camera: Camera): void;
  /** A target's RGBA bytes, line by line from the bottom. */
  readPixels(target: WebGLRenderTarget): Promise<Uint8Array>;
  /** Why the program that a material was just drawn with can't run. three only logs this. */
  compileErrorOf(material: Material): Error | null;
  /** The programs that live for as long as a material is not disposed of. */
  programsOf(material: Material): unknown[];
  /** Lets go of the values that a material, which will not be drawn again, was last drawn with. */
  forgetUniforms(material: Material): void;
}

const backends = new WeakMap<WebGLRenderer, Backend>();

export function backendOf(renderer: WebGLRenderer): Backend {
  let backend = backends.get(renderer);
  if (!backend) backends.set(renderer, (backend = new WebGLBackend(renderer)));
  return backend;
}
