import type {Address} from './address.ts';
import {decodeImage} from './decode-image.ts';
import {documentReaders} from './document-readers.ts';
import {
  DEFAULT_MAX_SIZE,
  SizeRefusal,
  type FeatureInfo,
  type Imagery,
  type ImageRequest,
  type InfoPoint,
  type Requests
} from './imagery.ts';
import type {ServiceOptions} from './options.ts';
import type {Choice} from './protocols/protocol.ts';
import {MAX_IMAGE_BYTES, type Reply} from './reply.ts';
import {RequestQueue} from './request-queue.ts';
import {readReply, ServiceClient} from './service-client.ts';
import {ServiceError} from './service-error.ts';

type Readers = Pick<
  typeof import('./documents/index.ts'),
  'readMetadata' | 'readInfoText' | 'readFeatures' | 'readJson'
>;

/** How MapServer, MapProxy, QGIS, ArcGIS, GeoServer and others say that an image is too large. */
const TOO_LARGE =
  /(image|map) size|image (is )?too (large|big)|size limit|maximum memory allowed|\b(width|height)\b.*(exceed|too (large|big)|must be)/i;
/** Every service draws this. A refusal of it has another cause. */
const SAFE_SIZE = 256;

/** Fetches what a protocol has the addresses for, and remembers what that shows of the service. */
export class ServiceSession {
  /** What `legendsUrl` gave: undefined until it is asked for, and null if that failed. */
  legendDocument: unknown;
  readonly #client: ServiceClient;
  readonly #queue: RequestQueue;
  readonly #onChange: () => void;
  readonly #life = new AbortController();
  #maxSize = Infinity;
  #loadingLegends: Promise<void> | null = null;

  /** `onChange` is called when it has learnt something that changes a choice's imagery. */
  constructor(address: Address, options: ServiceOptions, onChange: () => void) {
    this.#client = new ServiceClient(address, options);
    this.#queue = new RequestQueue(options.maxRequests);
    this.#onChange = onChange;
  }

  get(url: string, revalidate?: boolean): Promise<Reply> {
    return this.#client.get(url, {signal: this.#life.signal, revalidate});
  }

  async read<Name extends keyof Readers>(
    url: string | null | undefined,
    reader: Name,
    revalidate?: boolean
  ): Promise<Awaited<ReturnType<Readers[Name]>> | null> {
    if (!url) return null;
    const [reply, readers] = await Promise.all([this.get(url, revalidate), documentReaders.load()]);
    return readReply(reply, () => readers[reader](reply) as Awaited<ReturnType<Readers[Name]>>);
  }

  imageryOf(requests: Requests, {options, metadata}: Choice, revalidate: boolean): Imagery {
    const limit = (advertised = Infinity): number => {
      const usual = advertised < Infinity ? advertised : DEFAULT_MAX_SIZE;
      return Math.min(options.maxImageSize ?? usual, advertised, this.#maxSize);
    };
    const {legendsUrl} = requests;
    return {
      ...requests,
      key: `${keyOf(requests)} ${options.axisOrder}`,
      maxSize: [limit(metadata?.maxWidth), limit(metadata?.maxHeight)],
      getImage: async (request, ticket) => {
        await requests.prepare?.();
        const url = requests.imageUrl(request);
        if (url === null) return null;
        const how = {signal: ticket.signal, maxBytes: MAX_IMAGE_BYTES, revalidate};
        try {
          return await decodeImage(await this.#queue.run(ticket, () => this.#client.get(url, how)));
        } catch (thrown) {
          throw requests.isElastic && this.#learnSize(request, thrown) ? new SizeRefusal() : thrown;
        }
      },
      ...(requests.infoUrl && {
        getInfoText: async (infoPoint: InfoPoint) => {
          await requests.prepare?.();
          return this.read(requests.infoUrl?.(infoPoint, 'text'), 'readInfoText', revalidate);
        },
        getFeatures: (infoPoint: InfoPoint) => this.#getFeatures(requests, infoPoint, revalidate)
      }),
      ...(legendsUrl &&
        this.legendDocument === undefined && {loadLegends: () => this.#loadLegends(legendsUrl)})
    };
  }

  forgetLegends(): void {
    this.legendDocument = undefined;
  }

  dispose(): void {
    this.#life.abort();
  }

  /** Whether a failure is the refusal of a size. If so, the limit becomes half of that. */
  #learnSize({width, height}: ImageRequest, thrown: unknown): boolean {
    const size = Math.max(width, height);
    const isTooLarge =
      thrown instanceof ServiceError && (thrown.status === 413 || TOO_LARGE.test(thrown.message));
    if (size <= SAFE_SIZE || !isTooLarge) return false;
    this.#maxSize = Math.min(this.#maxSize, Math.max(Math.ceil(size / 2), SAFE_SIZE));
    this.#onChange();
    return true;
  }

  async #getFeatures(
    requests: Requests,
    infoPoint: InfoPoint,
    revalidate: boolean
  ): Promise<FeatureInfo[]> {
    const featuresAt = async (url: string | null | undefined): Promise<FeatureInfo[]> =>
      (await this.read(url, 'readFeatures', revalidate)) ?? [];
    await requests.prepare?.();
    return featuresAt(requests.infoUrl?.(infoPoint, 'features')).catch(async (thrown: unknown) => {
      // MapServer's GeoJSON has room for one layer, and ncWMS answers for one at a time.
      const singles = requests.infoUrlsByLayer?.(infoPoint) ?? [];
      const isRefusal = thrown instanceof ServiceError && [200, 400].includes(thrown.status);
      if (singles.length < 2 || !isRefusal) throw thrown;
      const answers = singles.map(async ({layer, url}) =>
        (await featuresAt(url)).map(feature => ({...feature, layer: feature.layer ?? layer}))
      );
      return (await Promise.all(answers)).flat();
    });
  }

  #loadLegends(url: string): Promise<void> {
    if (this.legendDocument !== undefined) return Promise.resolve();
    return (this.#loadingLegends ??= this.read(url, 'readJson')
      .then(document => void (this.legendDocument = document))
      .finally(() => {
        this.legendDocument ??= null;
        this.#loadingLegends = null;
        this.#onChange();
      }));
  }
}

/** The address of any one image says all that sets these images apart from others. */
function keyOf(requests: Requests): string {
  const matrix = requests.grid?.[0];
  const tile = matrix && {matrix, column: 0, row: 0};
  // A box with no size is at no scale, so no range of scales leaves it out.
  const url = requests.imageUrl({bounds: [0, 0, 0, 0], width: 0, height: 0, pixelRatio: 1, tile});
  return [requests.space.code, url, matrix?.origin, matrix?.resolution].join();
}
