import type {MapPlane} from '../../src/geo/projection.ts';
import {Lazy} from '../../src/lazy.ts';
import {Address} from './address.ts';
import type {Capabilities} from './capabilities.ts';
import {decodeImage} from './decode-image.ts';
import type {Imagery} from './imagery.ts';
import {
  IMAGE_RULES,
  pickOptions,
  SERVICE_RULES,
  type ImageOptions,
  type ServiceOptions,
  type ServiceType
} from './options.ts';
import type {Protocol} from './protocols/protocol.ts';
import {wms} from './protocols/wms.ts';
import {ServiceError} from './service-error.ts';
import {ServiceSession} from './service-session.ts';

export interface WMSSourceOptions extends ServiceOptions, ImageOptions {}

const wmts = /* @__PURE__ */ new Lazy('talk to a WMTS', () => import('./protocols/wmts.ts'));
const arcgis = /* @__PURE__ */ new Lazy('talk to ArcGIS', () => import('./protocols/arcgis.ts'));
const templates = /* @__PURE__ */ new Lazy(
  'fill in templates',
  () => import('./protocols/templates.ts')
);

const PROTOCOLS: Partial<Record<ServiceType, Protocol>> = {auto: wms, wms};

async function loadProtocol(type: ServiceType): Promise<Protocol> {
  return (PROTOCOLS[type] ??=
    type === 'wmts'
      ? (await wmts.load()).wmts
      : type === 'arcgis'
        ? (await arcgis.load()).arcgis
        : (await templates.load())[type === 'xyz' ? 'xyz' : 'template']);
}

/**
 * An image service: a WMS, a WMTS, an ArcGIS service, a TileJSON, or a template of boxes or tiles.
 * Layers that share one share its metadata and its limit on requests.
 */
export class WMSSource {
  readonly options: Readonly<WMSSourceOptions>;
  #address: Address;
  readonly #session: ServiceSession;
  readonly #watchers = new Set<() => void>();
  #serviceType: ServiceType;
  #metadata: Capabilities | null = null;
  #loading: Promise<Capabilities | null> | null = null;
  #reloading: Promise<Capabilities | null> | null = null;

  /** Nothing is requested until a layer shows it, or `getMetadata` is called. */
  constructor(options: WMSSourceOptions) {
    this.options = Object.freeze({
      ...pickOptions<ServiceOptions>(options, SERVICE_RULES),
      ...pickOptions<ImageOptions>(options, IMAGE_RULES)
    });
    if (!this.options.data) throw new TypeError('WMSSource needs an address as its data');
    this.#address = new Address(this.options.data);
    this.#serviceType = this.options.serviceType ?? this.#address.serviceType;
    this.#session = new ServiceSession(this.#address, this.options, () => this.#notify());
  }

  /** `'auto'` until the address or the capabilities have told. */
  get serviceType(): ServiceType {
    return this.#serviceType;
  }

  /** Null until `getMetadata` has resolved. */
  get metadata(): Capabilities | null {
    return this.#metadata;
  }

  /** What the service says of itself, or null for a template. It is loaded once, unless that fails. */
  getMetadata(): Promise<Capabilities | null> {
    return (this.#loading ??= this.#loadMetadata().catch((thrown: unknown) => {
      this.#loading = null;
      throw thrown;
    }));
  }

  /**
   * Reads the metadata again, as for a series that gains times, and updates the layers that show it.
   * If that fails, the old metadata stays.
   */
  refreshMetadata(): Promise<Capabilities | null> {
    return (this.#reloading ??= (this.#metadata ? this.#loadMetadata(true) : this.getMetadata())
      .then(metadata => {
        this.#loading = Promise.resolve(metadata);
        this.#session.forgetLegends();
        this.#notify();
        return metadata;
      })
      .finally(() => (this.#reloading = null)));
  }

  /** Fetches a legend with the source's credentials, which an `<img>` could not send. */
  async getLegendImage(url: string): Promise<Blob> {
    const reply = await this.#session.get(new Address(url).href);
    (await decodeImage(reply))?.close();
    return new Blob([reply.bytes]);
  }

  /** Aborts the requests for metadata, legends and feature info. Layers abort their own images. */
  dispose(): void {
    this.#session.dispose();
  }

  /** @internal Calls a function whenever `select` may give something new. Returns how to stop. */
  watch(onChange: () => void): () => void {
    this.#watchers.add(onChange);
    return () => this.#watchers.delete(onChange);
  }

  /** @internal */
  get mustLoad(): boolean {
    const protocol = PROTOCOLS[this.#serviceType];
    return !protocol || protocol.metadataUrl?.(this.#address, this.options) !== undefined;
  }

  /** @internal */
  get needsMetadata(): boolean {
    const type = this.#serviceType;
    const {isDocument, isTemplate} = this.#address;
    return type === 'wmts' || isDocument || (type === 'xyz' && !isTemplate);
  }

  /** @internal */
  select(overrides: ImageOptions, plane: MapPlane, revalidate = false): Imagery | null {
    const metadata = this.#metadata;
    if (this.needsMetadata && !metadata) return null;
    // Styles belong to the layers that they were given with.
    const options = {...this.options, ...(overrides.layers && {styles: undefined}), ...overrides};
    const {legendDocument} = this.#session;
    const choice = {address: this.#address, options, metadata, plane, legendDocument};
    const requests = PROTOCOLS[this.#serviceType]?.select(choice);
    // GeoServer leaves out the layers that need a login, which may be all of them.
    if (!requests && metadata && !options.layers) throw new Error('the service lists no layers');
    return requests ? this.#session.imageryOf(requests, choice, revalidate) : null;
  }

  #notify(): void {
    for (const onChange of [...this.#watchers]) onChange();
  }

  async #loadMetadata(revalidate = false): Promise<Capabilities | null> {
    const load = async (
      type: ServiceType,
      address = this.#address
    ): Promise<Capabilities | null> => {
      const url = (await loadProtocol(type)).metadataUrl?.(address, this.options);
      const metadata = await this.#session.read(url, 'readMetadata', revalidate);
      if (!metadata) return null;
      const {service} = metadata;
      const found = service === 'TileJSON' ? 'xyz' : (service.toLowerCase() as ServiceType);
      await loadProtocol(found);
      this.#serviceType = found;
      this.#address = address;
      return (this.#metadata = metadata);
    };
    return load(this.#serviceType).catch((thrown: unknown) => {
      const isOtherKind =
        thrown instanceof ServiceError && thrown.status && ![401, 403].includes(thrown.status);
      if (this.#address.isDocument || !isOtherKind || revalidate) throw thrown;
      const fail = (): Promise<never> => Promise.reject(thrown);
      if (this.#serviceType === 'auto') return load('wmts').catch(fail);
      // A WMTS that takes no queries has its capabilities at a place that the standard names.
      if (this.#serviceType === 'wmts') return load('wmts', this.#address.wmtsDocument).catch(fail);
      throw thrown;
    });
  }
}
