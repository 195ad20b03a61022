import type {Object3D} from 'three';
import type {Imagery} from '../../sources/images/imagery.ts';
import {ViewWatcher, type LayerProps, type MapRoot, type Viewport} from '../../src/index.ts';
import {Demand} from './demand.ts';
import {PictureStore, type Picture, type StoreListener} from './picture-store.ts';
import {planImages, type Plan} from './plan.ts';
import {ViewMosaic} from './view-mosaic.ts';
import type {Warp} from './warp.ts';

/** The images that a layer is to show, and how they lie on its map. */
export interface ShownImagery {
  imagery: Imagery;
  /** The same images at later times, to load ahead. */
  ahead: readonly Imagery[];
  warp: Warp;
  gutter: number;
}

interface ViewListener extends StoreListener {
  onSettle(): void;
  /** A view gets no image at all. */
  onObstacle(obstacle: NonNullable<Plan['obstacle']>): void;
}

interface FrameProps extends Pick<LayerProps, 'data' | 'pickable'> {
  fadeDuration: number;
  maxCacheByteSize: number;
}

/** Milliseconds after which a view that does not come to rest gets new images all the same. */
const TILE_PATIENCE = 150;
const IMAGE_PATIENCE = 2000;

/** Keeps each viewport of a layer supplied with images. */
export class ViewSet {
  readonly #layer: Object3D;
  readonly #listener: ViewListener;
  readonly #store: PictureStore;
  readonly #watcher: ViewWatcher;
  readonly #views = new Map<Viewport, ViewMosaic>();
  /** Undefined while it is not known, and what is shown stays. */
  #shown: ShownImagery | null | undefined;
  #map: MapRoot | null = null;
  #latest: Viewport | undefined;
  #isShown = true;

  constructor(layer: Object3D, listener: ViewListener) {
    this.#layer = layer;
    this.#listener = listener;
    this.#store = new PictureStore({
      ...listener,
      onChange: () => {
        for (const view of this.#views.values()) view.advance();
        listener.onChange();
      }
    });
    this.#watcher = new ViewWatcher(layer, viewport => {
      listener.onSettle();
      this.#store.forgetFailures();
      this.#plan(viewport);
      listener.onChange();
    });
  }

  get isLoaded(): boolean {
    if (!this.#shown) return this.#shown === null;
    const isDone = ([viewport, view]: [Viewport, ViewMosaic]): boolean =>
      viewport.isDisposed || view.stack.isLoaded;
    return !this.#watcher.isPending && [...this.#views].every(isDone);
  }

  /** The viewport that was updated last. */
  get latest(): Viewport | undefined {
    return this.#latest && this.#views.has(this.#latest) ? this.#latest : undefined;
  }

  setImagery(shown: ShownImagery | null | undefined): void {
    this.#shown = shown;
    this.#watcher.reset();
    if (shown === null) this.#clear();
    for (const view of this.#views.values()) view.abandon();
  }

  update(viewport: Viewport, {fadeDuration, maxCacheByteSize, ...props}: FrameProps): void {
    this.#follow(viewport.map);
    this.#isShown = true;
    const shown = this.#shown;
    if (shown === null) return;
    const view = this.#viewOf((this.#latest = viewport));
    if (shown) {
      this.#watcher.observe(viewport);
      const isDue = shown.imagery.grid
        ? view.timeAdrift() > TILE_PATIENCE
        : view.timeAdrift() > IMAGE_PATIENCE && view.stack.isLoaded;
      if (isDue) this.#plan(viewport);
    }
    for (const [other, otherView] of this.#views) {
      if (other.isDisposed && this.#views.delete(other)) otherView.dispose();
    }
    view.update(fadeDuration);
    this.#store.trim(this.#needed(), maxCacheByteSize);
    // Once more, for what was just freed.
    view.update(fadeDuration);
    view.show(props);
  }

  dispose(): void {
    this.#watcher.dispose();
    this.#follow(null);
  }

  #viewOf(viewport: Viewport): ViewMosaic {
    let view = this.#views.get(viewport);
    if (!view) {
      this.#views.set(viewport, (view = new ViewMosaic(viewport)));
      this.#layer.add(view.group);
    }
    return view;
  }

  #plan(viewport: Viewport): void {
    if (!this.#shown) return;
    const {imagery, ahead, warp, gutter} = this.#shown;
    const {maxTextureSize} = viewport;
    const [width, height] = imagery.maxSize.map(size => Math.min(size, maxTextureSize));
    const layout = {...imagery, warp, gutter, maxSize: [width, height] as const};
    const {parts, obstacle} = planImages(viewport, layout);
    if (obstacle) this.#listener.onObstacle(obstacle);
    const demand = new Demand(this.#store, parts, layout, [imagery, ...ahead]);
    this.#viewOf(viewport).want(demand, imagery.key, warp);
    this.#store.trim(this.#needed(), Infinity);
  }

  #needed(): Set<Picture> {
    return new Set([...this.#views.values()].flatMap(view => view.needed));
  }

  #follow(map: MapRoot | null): void {
    if (map === this.#map) return;
    this.#map?.removeEventListener('change', this.#checkShown);
    map?.addEventListener('change', this.#checkShown);
    this.#map = map;
    this.#watcher.reset();
    this.#clear();
  }

  /** A layer is not told that it was switched off or taken away, but its map then changes. */
  readonly #checkShown = (): void => {
    if (!this.#isShown) return;
    let node: Object3D | null = this.#layer;
    while (node?.visible && node !== this.#map) node = node.parent;
    if (node?.visible) return;
    this.#isShown = false;
    this.#watcher.reset();
    for (const view of this.#views.values()) view.abandon();
    this.#store.trim(this.#needed(), Infinity);
  };

  #clear(): void {
    for (const view of this.#views.values()) view.dispose();
    this.#views.clear();
    this.#store.trim(new Set(), 0);
  }
}
