import type {Attribution, Capabilities, ServiceLayer} from '../../sources/images/capabilities.ts';
import {
  creditsOf,
  type FeatureInfo,
  type Legend,
  type InfoPoint
} from '../../sources/images/imagery.ts';
import {chooseLayers} from '../../sources/images/protocols/protocol.ts';
import {WMSSource} from '../../sources/images/wms-source.ts';
import {
  CompositeLayer,
  describeValue,
  LayerError,
  type Bounds,
  type LayerInput,
  type MapPlane,
  type Rendered,
  type Viewport
} from '../../src/index.ts';
import {boxAround, contains, cornersOf} from './box.ts';
import {Connection, toError} from './connection.ts';
import {CurvedWarp} from './curved-warp.ts';
import {groundAt} from './ground.ts';
import {
  defaultProps,
  readSettings,
  type Settings,
  type TileSourceLayerProps
} from './tile-source-props.ts';
import {ViewSet, type ShownImagery} from './view-set.ts';
import {Warp} from './warp.ts';

let lastEpoch = 0;

/** The images of a map service: a WMS, a WMTS, an ArcGIS service, XYZ tiles or a template. */
export class TileSourceLayer extends CompositeLayer<unknown, TileSourceLayerProps> {
  static override layerName = 'TileSourceLayer';
  static override loadsRows = false;
  static override defaultProps: object = /* @__PURE__ */ defaultProps();

  readonly #views: ViewSet = new ViewSet(this, {
    onStart: requestId => this.#call('onImageLoadStart', requestId),
    onLoad: requestId => this.#call('onImageLoad', requestId),
    onError: (requestId, error) => this.#onImageError(requestId, error),
    onChange: () => this.invalidate(),
    onSettle: () => this.#forgetProblems()
  });

  #connection: Connection | null = null;
  #shown: ShownImagery | null = null;
  /** What the connection and the shown imagery were made from. */
  #seen: {props?: object; plane?: MapPlane; service?: string; choice?: string} = {};
  /** Sets the images of each connection, and of each `refresh`, apart. */
  #epoch = 0;
  /** The failures of this view that have been told. */
  readonly #told = new Set<string>();
  #error: LayerError | null = null;

  /** False while its metadata, or an image for a view, is on its way. */
  override get isLoaded(): boolean {
    const isCurrent = this.#seen.props !== undefined;
    return isCurrent && (this.#connection?.state ?? 'over') === 'over' && this.#views.isLoaded;
  }

  /** The latest failure, until the view or the props change. */
  override get error(): LayerError | null {
    return this.#error ?? super.error;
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

  /** The legends of the shown layers in their styles, once the metadata has loaded. */
  getLegends(): Legend[] {
    return [...(this.#shown?.imagery.legends ?? [])];
  }

  /** `extent`, else what the metadata says of the shown layers. */
  override getBounds(): Bounds | null {
    const {extent} = this.props;
    const all = extent ? [[...extent] as Bounds] : this.serviceLayers.map(layer => layer.bounds);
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

  /** Asks for the images again, and for metadata that failed to load. */
  refresh(): void {
    if (this.#connection?.hasFailed) this.#seen.service = undefined;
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
      seen.choice = undefined;
      this.#views.setImagery((this.#shown = null));
      this.#fail(toError(thrown).message, thrown, false);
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
        onMetadata: metadata => this.#call('onMetadataLoad', metadata),
        onError: error => {
          const {onMetadataLoadError} = this.props;
          this.#fail(
            `metadata failed to load: ${error.message}`,
            error,
            Boolean(onMetadataLoadError)
          );
          this.#call('onMetadataLoadError', error);
        },
        onChange: () => this.#reconsider()
      });
    this.#seen.service = description;
    this.#epoch = ++lastEpoch;
  }

  #choose({image, view}: Settings, plane: MapPlane): void {
    const connection = this.#connection;
    const choice = JSON.stringify([this.#epoch, connection?.state, image, view]);
    if (choice === this.#seen.choice) return;
    this.#seen.choice = choice;

    const isWaiting = connection?.state === 'loading';
    const imagery = isWaiting ? null : connection?.provider?.select(image, plane);
    if (!connection?.hasFailed) this.#forgetProblems();
    const Kind = imagery?.space.projection ? CurvedWarp : Warp;
    this.#shown = imagery
      ? {
          imagery: {...imagery, key: `${this.#epoch} ${imagery.key}`},
          warp: new Kind(imagery.space, plane, view.extent ?? null),
          gutter: Math.round(view.gutter)
        }
      : null;
    this.#views.setImagery(isWaiting ? undefined : this.#shown);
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

  #onImageError(requestId: number, error: Error): void {
    // A request made by guesses is made again once the metadata is there, or has failed.
    if (this.#connection?.state !== 'late') {
      this.#fail(
        `an image failed to load: ${error.message}`,
        error,
        Boolean(this.props.onImageLoadError)
      );
    }
    this.#call('onImageLoadError', requestId, error);
  }

  /** Tells of a problem, unless a callback does or it is the same as for another tile. */
  #fail(problem: string, cause: unknown, hasCallback: boolean): void {
    this.#error = new LayerError(this, problem, {cause});
    const gist = problem.replace(/\S+:\/\/\S+/g, '');
    if (!hasCallback && !this.#told.has(gist)) this.reportError(problem, cause);
    this.#told.add(gist);
  }

  #forgetProblems(): void {
    this.#told.clear();
    this.#error = null;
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
