import type {WebGLRenderer} from 'three';

/** What a renderer has drawn. Colours are premultiplied `[r, g, b, a]`. */
export interface Picture {
  width: number;
  height: number;
  ratio: number;
  bytes: Uint8Array;
  /** By device pixel, from the top left. */
  device(column: number, row: number): number[];
  /** By CSS pixel. */
  at(x: number, y: number): number[];
  isBlank(): boolean;
}

/** Reads the canvas of a renderer that has drawn in this same task. */
export function readCanvas(renderer: WebGLRenderer): Picture {
  const gl = renderer.getContext();
  const {drawingBufferWidth: width, drawingBufferHeight: height} = gl;
  const bytes = new Uint8Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  const ratio = renderer.getPixelRatio();
  const device = (column: number, row: number): number[] => {
    const at = 4 * ((height - 1 - row) * width + column);
    return [...bytes.subarray(at, at + 4)];
  };
  return {
    width,
    height,
    ratio,
    bytes,
    device,
    at: (x, y) => device(Math.floor(x * ratio), Math.floor(y * ratio)),
    isBlank: () => bytes.every(byte => byte === 0)
  };
}

export interface GlCounts {
  draws: number;
  vertices: number;
  uploads: number;
  bytes: number;
}

/** Counts a renderer's draws and uploads. The function returned gives the counts since its last call. */
export function countGl(renderer: WebGLRenderer): () => GlCounts {
  const gl = renderer.getContext() as WebGL2RenderingContext;
  const zero = (): GlCounts => ({draws: 0, vertices: 0, uploads: 0, bytes: 0});
  let counts = zero();
  const wrap = (name: string, note: (parameters: unknown[]) => void): void => {
    const methods = gl as unknown as Record<string, (...parameters: unknown[]) => unknown>;
    const original = methods[name].bind(gl);
    methods[name] = (...parameters) => {
      note(parameters);
      return original(...parameters);
    };
  };
  const upload = (bytes: number): void => {
    counts.uploads++;
    counts.bytes += bytes || 0;
  };

  wrap('texImage2D', () => upload(0));
  wrap('texSubImage2D', ([, , , , width, height, format, type, source]) => {
    const channels = format === gl.RED ? 1 : format === gl.RG ? 2 : 4;
    const texels = ArrayBuffer.isView(source) ? Number(width) * Number(height) : 0;
    upload(texels * channels * (type === gl.FLOAT ? 4 : 1));
  });
  wrap('bufferData', ([target, data]) => {
    if (target !== gl.PIXEL_PACK_BUFFER) upload((data as ArrayBufferView).byteLength);
  });
  wrap('bufferSubData', ([, , data]) => upload((data as ArrayBufferView).byteLength));
  for (const name of [
    'drawElements',
    'drawElementsInstanced',
    'drawArrays',
    'drawArraysInstanced'
  ]) {
    wrap(name, parameters => {
      const instances = name.endsWith('Instanced') ? Number(parameters.at(-1)) : 1;
      counts.draws++;
      counts.vertices += instances * Number(parameters[name.includes('Elements') ? 1 : 2]);
    });
  }

  return () => {
    const taken = counts;
    counts = zero();
    return taken;
  };
}
