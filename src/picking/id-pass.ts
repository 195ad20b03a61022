import {Layers, Matrix4, Scene, WebGLRenderTarget, type Camera, type WebGLRenderer} from 'three';
import type {IdStep} from '../gpu/drawing.ts';
import type {Layer} from '../layer/layer.ts';
import {IndexList} from '../model/index-list.ts';
import {backendOf} from '../renderer/backend.ts';
import {PAINTER} from '../scene/any-layer.ts';
import type {MapRoot} from '../scene/map-root.ts';
import {Lens, type View} from '../view/lens.ts';
import {paintOrderOf, roleOf, type FoundElement} from './depth-order.ts';

/** A block of device pixels whose top left corner is at `x, y` in CSS pixels. */
export interface PixelWindow {
  x: number;
  y: number;
  columns: number;
  rows: number;
}

export interface IdRequest {
  map: MapRoot;
  view: View;
  window: PixelWindow;
  /** See `minHalfWidth` in the shaders. */
  minHalfWidth: number;
}

/**
 * Draws some elements as 32-bit ids into a small target, and reads them back. It renders a scene of
 * its own, so that the host's background, shadows and objects stay out.
 */
export class IdPass {
  readonly #renderer: WebGLRenderer;
  readonly #list = new IndexList();
  readonly #scene = new Scene();
  #target: WebGLRenderTarget | null = null;
  #isDisposed = false;

  constructor(renderer: WebGLRenderer) {
    this.#renderer = renderer;
  }

  /**
   * For each pixel, row by row from the top, the index of the element that owns it, or -1. The elements
   * must come by layer, in tree order. Resolves to null if the GPU can't answer.
   */
  async draw(request: IdRequest, elements: readonly FoundElement[]): Promise<Int32Array | null> {
    const backend = backendOf(this.#renderer);
    if (this.#isUnavailable()) return null;

    const {columns, rows} = request.window;
    const target = (this.#target ??= new WebGLRenderTarget(columns, rows));
    target.setSize(columns, rows);
    const view = viewOfWindow(request);
    const order = paintOrderOf(elements);
    try {
      backend.renderOffscreen(
        target,
        this.#stage(
          {...request, view},
          order.map(at => elements[at])
        ),
        view.camera
      );
    } finally {
      this.#scene.children.length = 0;
    }

    const bytes = await backend.readPixels(target).catch((thrown: unknown) => {
      if (!this.#isUnavailable()) throw thrown;
    });
    if (!bytes || this.#isUnavailable()) return null;

    const ids = new Int32Array(bytes.buffer);
    return ids.map((_, at) => {
      const id = ids[(rows - 1 - Math.floor(at / columns)) * columns + (at % columns)];
      return order[id - 1] ?? -1;
    });
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#target?.dispose();
    this.#list.dispose();
  }

  #isUnavailable(): boolean {
    return this.#isDisposed || backendOf(this.#renderer).isLost;
  }

  /** Lists the elements, and fills the scene with the meshes of each layer that has any. */
  #stage({map, view, minHalfWidth}: IdRequest, elements: readonly FoundElement[]): Scene {
    const scene = this.#scene;
    scene.matrixWorldAutoUpdate = false;
    const list = this.#list;
    list.clear();
    const roles = elements.map(roleOf);
    const layers = new Map<Layer, IdStep[]>();
    while (list.length < elements.length) {
      const start = list.length;
      const [{queried}, role] = [elements[start], roles[start]];
      while (elements.at(list.length)?.queried === queried && roles[list.length] === role) {
        list.push(elements[list.length].element);
      }
      const {layer, lens} = queried;
      const steps = layers.get(layer) ?? [];
      layers.set(layer, steps);
      steps.push({
        role,
        range: list.rangeFrom(start),
        lens: Lens.of(view, layer.matrixWorld, map).copy(lens.turn)
      });
    }
    for (const [layer, steps] of layers) {
      const meshes = layer[PAINTER].idMeshes(this.#renderer, steps, minHalfWidth);
      for (const mesh of meshes) mesh.renderOrder = scene.children.push(mesh);
    }
    return scene;
  }
}

/** The view through a camera like the host's that sees the window alone. */
function viewOfWindow({view, window}: IdRequest): View {
  const {pixelRatio} = view;
  const width = window.columns / pixelRatio;
  const height = window.rows / pixelRatio;
  const shiftX = (view.width - width - 2 * (window.x - view.x)) / width;
  const shiftY = (2 * (window.y - view.y) + height - view.height) / height;
  const zoom = new Matrix4()
    .makeScale(view.width / width, view.height / height, 1)
    .setPosition(shiftX, shiftY, 0);

  const camera = Object.create(view.camera) as Camera;
  camera.matrixWorldAutoUpdate = false;
  camera.projectionMatrix = zoom.multiply(view.camera.projectionMatrix);
  // The layers have passed the host camera's mask already; their stand-ins are on layer 0.
  camera.layers = new Layers();
  return {key: camera, camera, x: 0, y: 0, width, height, pixelRatio};
}
