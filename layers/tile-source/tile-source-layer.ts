import type {Attribution, Capabilities, ServiceLayer} from '../../sources/images/capabilities.ts';
import {CatalogNeeded} from '../../sources/images/crs.ts';
import {
  creditsOf,
  type FeatureInfo,
  type Imagery,
  type Legend,
  type InfoPoint
} from '../../sources/images/imagery.ts';
import type {ImageOptions} from '../../sources/images/options.ts';
import {chooseLayers} from '../../sources/images/protocols/protocol.ts';
import {WMSSource} from '../../sources/images/wms-source.ts';
import {
  CompositeLayer,
  describeValue,
  type Bounds,
  type LayerError,
  type LayerInput,
  type MapPlane,
  type Rendered,
  type Viewport
} from '../../src/index.ts';
import {boxAround, contains, cornersOf} from './box.ts';
import {Connection, toError} from './connection.ts';
import {CurvedWarp} from './curved-warp.ts';
import {groundAt} from './ground.ts';
import {describeObstacle, type Obstacle} from './obstacles.ts';
import {Problems} from './problems.ts';
import {haveNewDimensions, namesOf, nativeBoundsOf} from './service-layers.ts';
import {
  defaultProps,
  readSettings,
  type Settings,
  type TileSourceLayerProps
} from './tile-source-props.ts';
import {ViewSet, type ShownImagery} from './view-set.ts';
import {Warp} from './warp.ts';

let lastEpoch = 0;

/** The images of a map service: a WMS, a WMTS, an ArcGIS service, XYZ tiles, a TileJSON or a template. */
export class TileSourceLayer extends CompositeLayer<unknown, TileSourceLayerProps> {
  static override layerName = 'TileSourceLayer';
  static override loadsRows = false;
  static override defaultProps: object = /* @__PURE__ */ defaultProps();

  readonly #views: ViewSet = new ViewSet(this, {
    onStart: requestId => {
      this.#obstacle = 'passed';
      this.#call('onImageLoadStart', requestId);
    },
    onSkip: () => (this.#obstacle ??= 'scales'),
    onObstacle: obstacle => (this.#obstacle ??= obstacle),
    onLoad: requestId => this.#call('onImageLoad', requestId),
    onError: (requestId, error, isHarmless) => this.#onImageError(requestId, error, isHarmless),
    onChange: () => this.invalidate(),
    onSettle: () => this.#problems.forgetFailures()
  });
  readonly #problems: Problems = new Problems(this, (...told) => this.reportError(...told));

  #connection: Connection | null = null;
  #shown: ShownImagery | null = null;
  /** What the connection and the shown imagery were made from. */
  #seen: {props?: object; plane?: MapPlane; service?: string; choice?: string} = {};
  /** Sets the images of each connection, and of each `refresh`, apart. */
  #epoch = 0;
  /** After a `refresh`, what the browser has kept may be out of date anywhere on the map. */
  #mustRevalidate = false;
  /** What keeps a view from having images, until any view has asked for one. */
  #obstacle: Obstacle | 'passed' | undefined;

  /** False while its metadata, or an image for a view, is on its way. */
  override get isLoaded(): boolean {
    const isCurrent = this.#seen.props !== undefined;
    return isCurrent && !this.#connection?.isBusy && this.#views.isLoaded;
  }

  /** The latest failure, until the view or the props change. */
  override get error(): LayerError | null {
    return this.#problems.error ?? super.error;
  }

  /** What the metadata says of the shown layers, such as their times and styles. */
  get serviceLayers(): readonly ServiceLayer[] {
    if (this.#shown) return this.#shown.imagery.layers;
    // A layer that has never been shown may share a source that knows them.
    const {source, layers} = this.props;
    if (!(source instanceof WMSSource)) return [];
    const names = layers ?? source.options.layers;
    return chooseLayers(names, source.metadata).layers.filter(layer => layer !== undefined);
  }

  /** What the service says of itself, once that has loaded. */
  get metadata(): Capabilities | null {
    return this.#connection?.provider?.metadata ?? null;
  }

  override setProps(props: Partial<LayerInput<TileSourceLayerProps>>): void {
    super.setProps(props);
    this.#seen.props = undefined;
  }

  /** The credits that the shown layers ask for. */
  getAttributions(): Attribution[] {
    const title = this.props.attribution;
    return title ? [{title}] : creditsOf(this.serviceLayers);
  }

  /**
   * The legends of the shown layers in their styles, once the metadata has loaded. The first call
   * asks for those of ArcGIS, which are there when the layer `isLoaded` again.
   */
  getLegends(): Legend[] {
    const imagery = this.#shown?.imagery;
    const connection = this.#connection;
    if (imagery?.loadLegends && connection) {
      void connection.waitFor(imagery.loadLegends(), error =>
        this.#problems.warn(`legends failed to load: ${error.message}`, error)
      );
      // An idle viewer sees only in a frame that the layer is loading again.
      this.invalidate();
    }
    return [...(imagery?.legends ?? [])];
  }

  /** Fetches a legend with the layer's credentials, which an `<img>` could not send. */
  async getLegendImage(url: string): Promise<Blob> {
    const source = this.#connection?.source ?? this.props.source;
    if (source instanceof WMSSource) return source.getLegendImage(url);
    throw new Error('The layer is connected to no service that has legends');
  }

  /** `extent`, else what the metadata says of the shown layers, in the map's own coordinates. */
  override getBounds(): Bounds | null {
    const {extent} = this.props;
    const boundsOf = (layer: ServiceLayer): Bounds | null =>
      this.plane.geographic ? layer.bounds : nativeBoundsOf(layer, this.#shown?.imagery.space.code);
    const all = extent ? [[...extent] as Bounds] : this.serviceLayers.map(boundsOf);
    const corners = all.flatMap(box =>
      box ? cornersOf([box[0], box[1], box[2] + (box[2] < box[0] ? 360 : 0), box[3]]) : []
    );
    return corners.length > 0 ? boxAround(corners) : null;
  }

  /** The service's own text about a pixel of the canvas. Null for the sky and beyond the images. */
  async getFeatureInfoText(
    x: number,
    y: number,
    viewport = this.#views.latest
  ): Promise<string | null> {
    const infoPoint = this.#infoPoint(x, y, viewport);
    return (infoPoint && this.#shown?.imagery.getInfoText?.(infoPoint)) ?? null;
  }

  /** The features at a pixel of the canvas. `viewport` is by default the one that was drawn last. */
  async getFeatureInfo(
    x: number,
    y: number,
    viewport = this.#views.latest
  ): Promise<FeatureInfo[]> {
    const infoPoint = this.#infoPoint(x, y, viewport);
    return (infoPoint && this.#shown?.imagery.getFeatures?.(infoPoint)) ?? [];
  }

  /**
   * Asks for the images again, past the browser's cache, and for metadata that failed to load. With
   * `metadata: true`, that is read again in any case, as for a series that gains times.
   */
  refresh({metadata = false}: {metadata?: boolean} = {}): void {
    if (this.#connection?.hasFailed) this.#seen.service = undefined;
    else if (metadata) this.#connection?.refreshMetadata();
    this.#mustRevalidate = true;
    this.#epoch = ++lastEpoch;
    this.#reconsider();
  }

  /** The patches of each viewport are kept as children, and not rendered. */
  renderLayers(): Rendered {
    return null;
  }

  override dispose(): void {
    this.#connection?.close();
    this.#views.dispose();
    super.dispose();
  }

  protected override onUpdate(viewport: Viewport): void {
    const {props} = this;
    const {plane} = viewport.map;
    if (props !== this.#seen.props || plane !== this.#seen.plane) this.#configure(plane);
    const {pickable, fadeDuration, maxCacheByteSize} = props;
    this.#views.update(viewport, {
      data: this.#connection?.rows,
      pickable,
      fadeDuration,
      maxCacheByteSize
    });
    // Zooming out of a range is no problem, but a layer that has never shown would seem broken.
    if (this.#obstacle && this.#obstacle !== 'passed' && this.#shown && this.isLoaded) {
      const warning = describeObstacle(this.#obstacle, this.#shown.imagery, Boolean(props.extent));
      this.#obstacle = undefined;
      if (warning) this.#problems.warn(warning);
    }
  }

  #reconsider(): void {
    this.#seen.props = undefined;
    this.invalidate();
  }

  #configure(plane: MapPlane): void {
    const seen = this.#seen;
    if (plane !== seen.plane) seen.choice = undefined;
    Object.assign(seen, {props: this.props, plane});
    try {
      const settings = readSettings(this.props);
      this.#connect(settings);
      this.#choose(settings, plane);
    } catch (thrown) {
      this.#views.setImagery((this.#shown = null));
      const fail = (error: Error): void => this.#problems.fail(error.message, error);
      if (thrown instanceof CatalogNeeded) {
        return void this.#connection?.waitFor(thrown.load(), fail);
      }
      seen.choice = undefined;
      fail(toError(thrown));
    }
  }

  #connect({service}: Settings): void {
    const {source} = this.props;
    const {data} = service;
    // A render makes a new `fetch` each time, so only the latest is looked up for each request.
    const description = source ? '' : JSON.stringify(service);
    if (description === this.#seen.service && (!source || source === this.#connection?.source))
      return;
    this.#connection?.close();
    this.#connection = null;
    this.#seen.service = undefined;
    const send = (url: string, init: RequestInit): Promise<Response> =>
      (this.props.fetch ?? fetch)(url, init);
    const target = source ?? (data ? new WMSSource({...service, data, fetch: send}) : null);
    this.#connection =
      target &&
      new Connection(target, !source, {
        onMetadata: metadata => this.#onMetadata(metadata),
        onError: error => {
          const {onMetadataLoadError} = this.props;
          this.#problems.fail(
            `metadata failed to load: ${error.message}`,
            error,
            Boolean(onMetadataLoadError)
          );
          this.#call('onMetadataLoadError', error);
        },
        onChange: () => this.#reconsider()
      });
    this.#seen.service = description;
    this.#obstacle = undefined;
    this.#epoch = ++lastEpoch;
  }

  #onMetadata(metadata: Capabilities): void {
    const layers = this.#shown?.imagery.layers ?? [];
    // With no time of its own, it shows the service's, which has moved on under the same address.
    if (!this.props.time && haveNewDimensions(layers, metadata)) this.refresh();
    this.#call('onMetadataLoad', metadata);
  }

  #choose({image, view}: Settings, plane: MapPlane): void {
    const connection = this.#connection;
    const seen = this.#seen;
    const choice = JSON.stringify([this.#epoch, connection?.revision, image, view]);
    if (choice === seen.choice) return;
    seen.choice = choice;

    const isWaiting = connection?.state === 'loading';
    const select = (options: ImageOptions): Imagery[] => {
      const found =
        !isWaiting && connection?.provider?.select(options, plane, this.#mustRevalidate);
      return found ? [{...found, key: `${this.#epoch} ${found.key}`}] : [];
    };
    const imagery = select(image).at(0);
    const ahead = (view.preloadTimes ?? []).flatMap(time => select({...image, time}));
    if (!connection?.hasFailed) this.#problems.forgetFailures();
    const before = this.#shown?.imagery;
    const Kind = imagery?.space.projection ? CurvedWarp : Warp;
    this.#shown = imagery
      ? {
          imagery,
          ahead,
          warp: new Kind(imagery.space, plane, view.extent ?? null),
          gutter: Math.round(view.gutter)
        }
      : null;
    this.#views.setImagery(isWaiting ? undefined : this.#shown);
    if (imagery) this.#review(imagery, before);
  }

  /** Tells the user what is amiss with new imagery, and widgets what is new in it. */
  #review({layers, legends, space, warnings = []}: Imagery, before: Imagery | undefined): void {
    for (const warning of [...warnings, ...layers.flatMap(layer => layer.warnings ?? [])]) {
      this.#problems.warn(warning);
    }
    const hasOtherLayers = namesOf(layers).join() !== namesOf(before?.layers).join();
    if (hasOtherLayers || space.code !== before?.space.code) this.#obstacle = undefined;
    const isSame =
      layers.length === before?.layers.length &&
      layers.every((layer, at) => layer === before.layers[at]) &&
      legends?.length === before.legends?.length;
    // Widgets render again for any `setProps`. They might not see `isLoaded` change between two frames.
    if (before && !isSame) queueMicrotask(() => this.setProps({}));
  }

  #infoPoint(x: number, y: number, viewport: Viewport | undefined): InfoPoint | null {
    if (!Number.isFinite(x) || !Number.isFinite(y)) {
      throw new TypeError(`Feature info is for a pixel's x and y, not ${describeValue([x, y])}`);
    }
    const ground = viewport && groundAt(viewport, [x, y]);
    const warp = this.#shown?.warp;
    if (!ground || !warp) return null;
    const [east, north, pixel] = ground;
    const point = warp.fromPlane([east, north]);
    if (!point || !contains(warp.domain, [...point, ...point])) return null;
    return {point, resolution: pixel * warp.scaleAt([east, north], pixel)};
  }

  #onImageError(requestId: number, error: Error, isHarmless: boolean): void {
    // A request made by guesses is made again once the metadata is there, or has failed.
    if (this.#connection?.state !== 'late' && !isHarmless) {
      this.#problems.fail(
        `an image failed to load: ${error.message}`,
        error,
        Boolean(this.props.onImageLoadError)
      );
    }
    this.#call('onImageLoadError', requestId, error);
  }

  #call<Name extends Extract<keyof TileSourceLayerProps, `on${'Image' | 'Metadata'}${string}`>>(
    name: Name,
    ...values: Parameters<NonNullable<TileSourceLayerProps[Name]>>
  ): void {
    try {
      (this.props[name] as ((...given: typeof values) => void) | null)?.(...values);
    } catch (cause) {
      this.reportError(`${name} threw: ${toError(cause).message}`, cause);
    }
  }
}
