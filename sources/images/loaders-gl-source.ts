import type {MapPlane} from '../../src/geo/projection.ts';
import {plainLayer, type Capabilities, type ServiceLayer} from './capabilities.ts';
import {chooseSpace} from './crs.ts';
import {toBitmap} from './decode-image.ts';
import {
  DEFAULT_MAX_SIZE,
  type ImageRequest,
  type Imagery,
  type ImageryProvider
} from './imagery.ts';
import type {ImageOptions} from './options.ts';
import {chooseLayers, formatTime, sharedCrs} from './protocols/protocol.ts';
import {RequestQueue, unlessAborted} from './request-queue.ts';
import {ServiceError} from './service-error.ts';
import {quadGrid} from './tile-grid.ts';

type Box = [min: [x: number, y: number], max: [x: number, y: number]];

interface Common {
  layers: string[];
  styles?: string[];
  crs: string;
  time?: string;
  elevation?: number | string;
  signal: AbortSignal;
}

/** A loaders.gl image or tile source, or an object of your own with one of these methods. */
export interface LoadersGLSource {
  getMetadata?(): Promise<unknown>;
  getImage?(
    parameters: Common & {boundingBox: Box; width: number; height: number}
  ): Promise<unknown>;
  getImageTile?(parameters: Common & {x: number; y: number; z: number}): Promise<unknown>;
  getTile?(parameters: Common & {x: number; y: number; z: number}): Promise<unknown>;
}

interface Metadata {
  name?: string;
  title?: string;
  crs?: string[];
  boundingBox?: Box;
  geographicBoundingBox?: Box;
  attributions?: string[];
  minZoom?: number;
  maxZoom?: number;
  layers?: Metadata[];
}

/** Such a source has no timeout of ours, and must not keep a map from going idle. */
const TIMEOUT = 60_000;

/** Makes a loaders.gl source do what a layer needs. */
export class LoadersGLProvider implements ImageryProvider {
  readonly mustLoad: boolean;
  readonly needsMetadata = false;
  metadata: Capabilities | null = null;
  readonly #source: LoadersGLSource;
  readonly #queue = new RequestQueue();
  #zooms: Pick<Metadata, 'minZoom' | 'maxZoom'> = {};

  constructor(source: LoadersGLSource) {
    this.#source = source;
    this.mustLoad = source.getMetadata !== undefined;
  }

  async getMetadata(): Promise<Capabilities | null> {
    const given = (await inTime(this.#source.getMetadata?.())) as Metadata | undefined;
    if (!given) return null;
    this.#zooms = given;
    const top = toLayer(given, undefined);
    const layers = this.#source.getImage && top.layers.length > 0 ? top.layers : [top];
    return (this.metadata = {
      service: 'loaders.gl',
      version: '',
      title: top.title,
      layers,
      operations: {}
    });
  }

  select(options: ImageOptions, plane: MapPlane): Imagery {
    const source = this.#source;
    const isElastic = source.getImage !== undefined;
    const {names, layers} = chooseLayers(options.layers, this.metadata);
    const known = isElastic
      ? layers.filter(layer => layer !== undefined)
      : (this.metadata?.layers ?? []);
    const space = chooseSpace(
      options.srs ?? 'auto',
      plane,
      isElastic ? sharedCrs(known) : ['EPSG:3857']
    );
    const common = {
      layers: [...names],
      crs: space.code,
      ...(options.styles && {styles: [...options.styles]}),
      ...(options.time && {time: formatTime(options.time)}),
      ...(options.elevation !== undefined && {elevation: options.elevation}),
      ...options.vendorParameters
    };
    const {minZoom, maxZoom} = this.#zooms;
    const maxSize = options.maxImageSize ?? DEFAULT_MAX_SIZE;

    const ask = ({bounds, width, height, tile}: ImageRequest, signal: AbortSignal): unknown => {
      if (isElastic || !tile) {
        const boundingBox: Box = [
          [bounds[0], bounds[1]],
          [bounds[2], bounds[3]]
        ];
        const parameters = {...common, boundingBox, width, height, signal};
        // Its WMS source would write every parameter that it can see into the address.
        return source.getImage?.(Object.defineProperty(parameters, 'signal', {enumerable: false}));
      }
      const index = {...common, x: tile.column, y: tile.row, z: Number(tile.matrix.id), signal};
      return source.getImageTile ? source.getImageTile(index) : source.getTile?.(index);
    };
    return {
      key: JSON.stringify(common),
      space,
      grid:
        isElastic && !options.tiled ? null : quadGrid({minZoom, maxZoom, ...options}, space, plane),
      isElastic,
      layers: known,
      maxSize: [maxSize, maxSize],
      getImage: (request, ticket) =>
        this.#queue.run(ticket, async () => {
          const image = await unlessAborted(inTime(ask(request, ticket.signal)), ticket.signal);
          return image ? toBitmap(toDrawable(image)) : null;
        })
    };
  }
}

function toLayer(given: Metadata, parent: ServiceLayer | undefined): ServiceLayer {
  const [title] = given.attributions ?? [];
  const box = given.geographicBoundingBox ?? given.boundingBox;
  const layer = plainLayer({
    name: given.name === undefined ? undefined : String(given.name),
    title: String(given.title ?? given.name ?? ''),
    crs: [
      ...new Set([...(parent?.crs ?? []), ...(given.crs ?? []).map(code => code.toUpperCase())])
    ],
    bounds: box ? [...box[0], ...box[1]] : (parent?.bounds ?? null),
    attribution: title ? {title} : parent?.attribution
  });
  layer.layers = (given.layers ?? []).map(inner => toLayer(inner, layer));
  return layer;
}

/** loaders.gl gives an image as an element, a bitmap, plain pixels or a file's bytes. */
function toDrawable(image: object): ImageBitmapSource {
  if (image instanceof ArrayBuffer || ArrayBuffer.isView(image))
    return new Blob([image as BlobPart]);
  if (!('data' in image) || image instanceof ImageData) return image as ImageBitmapSource;
  const {data, width, height} = image as ImageData;
  return new ImageData(new Uint8ClampedArray(data), width, height);
}

function inTime(result: unknown): Promise<unknown> {
  const signal = AbortSignal.timeout(TIMEOUT);
  return unlessAborted(Promise.resolve(result), signal).catch((thrown: unknown) => {
    if (!signal.aborted) throw thrown;
    throw new ServiceError(`the source timed out after ${TIMEOUT} ms`, {code: 'timeout'});
  });
}
