import {
  BackSide,
  Color,
  DoubleSide,
  FloatType,
  FrontSide,
  HalfFloatType,
  RedFormat,
  RGFormat,
  Vector4
} from 'three';
import type {Camera, DataTexture, Material, Object3D, PerspectiveCamera} from 'three';
import type {Scene, ShaderMaterial, TextureDataType, WebGLRenderer, WebGLRenderTarget} from 'three';
import type {Backend, RenderItem, TexelBlock} from './backend.ts';

/** What three keeps for a material. */
interface MaterialProperties {
  programs?: Map<string, unknown>;
  programVariants?: Map<unknown, unknown>;
  uniforms?: object;
  currentProgram?: {
    diagnostics?: {
      runnable: boolean;
      programLog: string;
      vertexShader: {log: string};
      fragmentShader: {log: string};
    };
  };
}

/** three's WebGLRenderer, from 0.170 on. `Backend` documents each member. */
export class WebGLBackend implements Backend {
  readonly #renderer: WebGLRenderer;

  constructor(renderer: WebGLRenderer) {
    this.#renderer = renderer;
  }

  get maxTextureSize(): number {
    return this.#renderer.capabilities.maxTextureSize;
  }

  get sumType(): TextureDataType | null {
    const {extensions} = this.#renderer;
    const hasFloat = extensions.has('EXT_color_buffer_float');
    if (hasFloat && extensions.has('EXT_float_blend')) return FloatType;
    return hasFloat || extensions.has('EXT_color_buffer_half_float') ? HalfFloatType : null;
  }

  get isLost(): boolean {
    return this.#gl.isContextLost();
  }

  get generation(): unknown {
    return this.#renderer.properties;
  }

  getViewport(target: Vector4): Vector4 {
    return this.#renderer.getCurrentViewport(target);
  }

  matchDepth(camera: Camera): void {
    // Cameras of an older three have no such field, and no reversed projection.
    if (camera.reversedDepth !== false || !this.#renderer.capabilities.reversedDepthBuffer) return;
    Object.assign(camera, {_reversedDepth: true});
    (camera as Partial<PerspectiveCamera>).updateProjectionMatrix?.();
  }

  // `Texture.updateRanges` takes only RGBA, and loses the rest of the texture when the context is
  // restored with ranges pending. `copyTextureToTexture` makes ten calls for each block.
  uploadTexels(texture: DataTexture, blocks: readonly TexelBlock[]): void {
    const {state, properties} = this.#renderer;
    const gl = this.#gl;
    const [format, channels] =
      texture.format === RedFormat
        ? [gl.RED, 1]
        : texture.format === RGFormat
          ? [gl.RG, 2]
          : [gl.RGBA, 4];
    const type = texture.type === FloatType ? gl.FLOAT : gl.UNSIGNED_BYTE;
    const data = texture.image.data as ArrayBufferView;
    this.#renderer.initTexture(texture);
    const {__webglTexture: handle} = properties.get(texture) as {__webglTexture: WebGLTexture};
    state.bindTexture(gl.TEXTURE_2D, handle);
    // A newer three remembers these, and an older one sets them for each upload.
    const store = 'pixelStorei' in state ? state : gl;
    store.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, false);
    store.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
    for (const {left, top, width, height} of blocks) {
      const offset = (top * texture.image.width + left) * channels;
      gl.texSubImage2D(gl.TEXTURE_2D, 0, left, top, width, height, format, type, data, offset);
    }
    state.unbindTexture();
  }

  draw({mesh, scene, camera, geometry}: RenderItem, material: Material): void {
    mesh.modelViewMatrix.multiplyMatrices(camera.matrixWorldInverse, mesh.matrixWorld);
    mesh.normalMatrix.getNormalMatrix(mesh.modelViewMatrix);
    // three takes null in some places where its types do not.
    const draw = (): void =>
      this.#renderer.renderBufferDirect(
        camera,
        scene as Scene,
        geometry,
        material,
        mesh,
        null as never
      );
    if (!material.transparent || material.side !== DoubleSide || material.forceSinglePass) {
      return draw();
    }
    for (const side of [BackSide, FrontSide]) {
      Object.assign(material, {side, needsUpdate: true});
      draw();
    }
    material.side = DoubleSide;
  }

  renewUniforms(material: Material): void {
    if ('isShaderMaterial' in material) (material as ShaderMaterial).uniformsNeedUpdate = true;
    else this.#renderer.state.useProgram(null as never);
  }

  lastTransparentOf(scene: Scene, test: (object: Object3D) => boolean): Object3D | undefined {
    return this.#renderer.renderLists.get(scene, 0).transparent.findLast(({object}) => test(object))
      ?.object;
  }

  renderOffscreen(target: WebGLRenderTarget, scene: Object3D, camera: Camera): void {
    const renderer = this.#renderer;
    const {autoClear, xr, info} = renderer;
    const {enabled} = xr;
    const {autoReset} = info;
    const hostTarget = renderer.getRenderTarget();
    const face = renderer.getActiveCubeFace();
    const level = renderer.getActiveMipmapLevel();
    const viewport = this.getViewport(new Vector4());
    const isScissored = this.#gl.isEnabled(this.#gl.SCISSOR_TEST);
    const clearColor = renderer.getClearColor(new Color());
    const clearAlpha = renderer.getClearAlpha();
    try {
      renderer.autoClear = xr.enabled = info.autoReset = false;
      renderer.setRenderTarget(target);
      renderer.setClearColor(0, 0);
      renderer.state.buffers.color.setMask(true);
      renderer.state.buffers.depth.setMask(true);
      renderer.clear();
      renderer.render(scene, camera);
    } finally {
      renderer.setRenderTarget(hostTarget, face, level);
      this.#restoreViewport(viewport);
      renderer.state.setScissorTest(isScissored);
      renderer.setClearColor(clearColor, clearAlpha);
      renderer.autoClear = autoClear;
      xr.enabled = enabled;
      info.autoReset = autoReset;
    }
  }

  async readPixels(target: WebGLRenderTarget): Promise<Uint8Array> {
    const {width, height} = target;
    const bytes = new Uint8Array(4 * width * height);
    // An older three leaves its buffer bound, and the host's own `readPixels` would fail.
    const unbind = (): void => this.#gl.bindBuffer(this.#gl.PIXEL_PACK_BUFFER, null);
    const reading = this.#renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height, bytes);
    unbind();
    await reading.finally(unbind);
    return bytes;
  }

  compileErrorOf(material: Material): Error | null {
    const diagnostics = this.#propertiesOf(material).currentProgram?.diagnostics;
    if (!diagnostics || diagnostics.runnable) return null;
    const {vertexShader, fragmentShader, programLog} = diagnostics;
    const lines = [vertexShader.log, fragmentShader.log, programLog].join('\n').split('\n');
    const first = lines.find(line => line.startsWith('ERROR')) ?? programLog;
    return new Error(`its shader does not compile: ${first}`);
  }

  programsOf(material: Material): unknown[] {
    return [...(this.#propertiesOf(material).programs?.values() ?? [])];
  }

  forgetUniforms(material: Material): void {
    const properties = this.#propertiesOf(material);
    properties.uniforms = {};
    properties.programVariants?.clear();
  }

  get #gl(): WebGL2RenderingContext {
    return this.#renderer.getContext() as WebGL2RenderingContext;
  }

  #propertiesOf(material: Material): MaterialProperties {
    return this.#renderer.properties.get(material) as MaterialProperties;
  }

  #restoreViewport(viewport: Vector4): void {
    const renderer = this.#renderer;
    const set = renderer.getViewport(new Vector4());
    // `setViewport` and `setScissor` round to device pixels, where `setRenderTarget` rounds down.
    const wasSet = set.clone().multiplyScalar(renderer.getPixelRatio()).round().equals(viewport);
    if (wasSet) renderer.setViewport(set);
    if (wasSet && !renderer.getRenderTarget()?.scissorTest)
      renderer.setScissor(renderer.getScissor(set));
    // The part of an ArrayCamera, which the renderer's own setters know nothing of.
    renderer.state.viewport(viewport);
  }
}
