import type {MapPlane} from '../../src/geo/projection.ts';
import {Lazy} from '../../src/lazy.ts';
import {Address} from './address.ts';
import type {Capabilities} from './capabilities.ts';
import {decodeImage} from './decode-image.ts';
import {documentReaders} from './document-readers.ts';
import {DEFAULT_MAX_SIZE, type Imagery, type InfoPoint, type Requests} from './imagery.ts';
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
import {MAX_IMAGE_BYTES, type Reply} from './reply.ts';
import {RequestQueue} from './request-queue.ts';
import {readReply, ServiceClient} from './service-client.ts';
import {ServiceError} from './service-error.ts';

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
 * An image service: a WMS, a WMTS, an ArcGIS service, or a template of boxes or tiles. Layers that
 * share one share its metadata and its limit on requests.
 */
export class WMSSource {
  readonly options: Readonly<WMSSourceOptions>;
  #address: Address;
  readonly #client: ServiceClient;
  readonly #queue: RequestQueue;
  readonly #life = new AbortController();
  #serviceType: ServiceType;
  #metadata: Capabilities | null = null;
  #loading: Promise<Capabilities | null> | null = null;

  /** Nothing is requested until a layer shows it, or `getMetadata` is called. */
  constructor(options: WMSSourceOptions) {
    this.options = Object.freeze({
      ...pickOptions<ServiceOptions>(options, SERVICE_RULES),
      ...pickOptions<ImageOptions>(options, IMAGE_RULES)
    });
    if (!this.options.data) throw new TypeError('WMSSource needs an address as its data');
    this.#address = new Address(this.options.data);
    this.#serviceType = this.options.serviceType ?? this.#address.serviceType;
    this.#client = new ServiceClient(this.#address, this.options);
    this.#queue = new RequestQueue(this.options.maxRequests);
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

  /** Fetches a legend with the source's credentials, which an `<img>` could not send. */
  async getLegendImage(url: string): Promise<Blob> {
    const reply = await this.#client.get(new Address(url).href, this.#life.signal);
    (await decodeImage(reply))?.close();
    return new Blob([reply.bytes]);
  }

  /** Aborts the requests for metadata, legends and feature info. Layers abort their own images. */
  dispose(): void {
    this.#life.abort();
  }

  /** @internal */
  get mustLoad(): boolean {
    const protocol = PROTOCOLS[this.#serviceType];
    return !protocol || 'metadataUrl' in protocol;
  }

  /** @internal */
  get needsMetadata(): boolean {
    return this.#serviceType === 'wmts' || this.#address.isDocument;
  }

  /** @internal */
  select(overrides: ImageOptions, plane: MapPlane): Imagery | null {
    const metadata = this.#metadata;
    if (this.needsMetadata && !metadata) return null;
    // Styles belong to the layers that they were given with.
    const options = {...this.options, ...(overrides.layers && {styles: undefined}), ...overrides};
    const protocol = PROTOCOLS[this.#serviceType];
    const requests = protocol?.select({address: this.#address, options, metadata, plane});
    if (!requests) return null;
    const limit = (advertised?: number): number =>
      Math.min(options.maxImageSize ?? advertised ?? DEFAULT_MAX_SIZE, advertised ?? Infinity);
    const infoUrl = async (
      infoPoint: InfoPoint,
      want: 'text' | 'features'
    ): Promise<string | null | undefined> => {
      await requests.prepare?.();
      return requests.infoUrl?.(infoPoint, want);
    };
    return {
      ...requests,
      key: `${keyOf(requests)} ${options.axisOrder}`,
      maxSize: [limit(metadata?.maxWidth), limit(metadata?.maxHeight)],
      getImage: async (request, ticket) => {
        await requests.prepare?.();
        const url = requests.imageUrl(request);
        if (url === null) return null;
        const load = (): Promise<Reply> => this.#client.get(url, ticket.signal, MAX_IMAGE_BYTES);
        return decodeImage(await this.#queue.run(ticket, load));
      },
      ...(requests.infoUrl && {
        getInfoText: async (infoPoint: InfoPoint) =>
          this.#read(await infoUrl(infoPoint, 'text'), 'readInfoText'),
        getFeatures: async (infoPoint: InfoPoint) =>
          (await this.#read(await infoUrl(infoPoint, 'features'), 'readFeatures')) ?? []
      })
    };
  }

  async #loadMetadata(): Promise<Capabilities | null> {
    const load = async (
      type: ServiceType,
      address = this.#address
    ): Promise<Capabilities | null> => {
      const url = (await loadProtocol(type)).metadataUrl?.(address, this.options);
      const metadata = await this.#read(url, 'readMetadata');
      if (!metadata) return null;
      const found = metadata.service.toLowerCase() as ServiceType;
      await loadProtocol(found);
      this.#serviceType = found;
      this.#address = address;
      return (this.#metadata = metadata);
    };
    return load(this.#serviceType).catch((thrown: unknown) => {
      const isOtherKind =
        thrown instanceof ServiceError && thrown.status && ![401, 403].includes(thrown.status);
      if (this.#address.isDocument || !isOtherKind) throw thrown;
      const fail = (): Promise<never> => Promise.reject(thrown);
      if (this.#serviceType === 'auto') return load('wmts').catch(fail);
      // A WMTS that takes no queries has its capabilities at a place that the standard names.
      if (this.#serviceType === 'wmts') return load('wmts', this.#address.wmtsDocument).catch(fail);
      throw thrown;
    });
  }

  async #read<Name extends keyof Readers>(
    url: string | null | undefined,
    reader: Name
  ): Promise<ReturnType<Readers[Name]> | null> {
    if (!url) return null;
    const [reply, readers] = await Promise.all([
      this.#client.get(url, this.#life.signal),
      documentReaders.load()
    ]);
    return readReply(reply, () => readers[reader](reply) as ReturnType<Readers[Name]>);
  }
}

type Readers = Pick<
  typeof import('./documents/index.ts'),
  'readMetadata' | 'readInfoText' | 'readFeatures'
>;

/** The address of any one image says all that sets these images apart from others. */
function keyOf(requests: Requests): string {
  const matrix = requests.grid?.[0];
  const tile = matrix && {matrix, column: 0, row: 0};
  // A box with no size is at no scale, so no range of scales leaves it out.
  const url = requests.imageUrl({bounds: [0, 0, 0, 0], width: 0, height: 0, pixelRatio: 1, tile});
  return [requests.space.code, url, matrix?.origin, matrix?.resolution].join();
}
