import type {Bounds} from '../../src/geo/coordinates.ts';
import type {MapPlane} from '../../src/geo/projection.ts';
import type {Attribution, Capabilities, ServiceLayer} from './capabilities.ts';
import type {ImageSpace} from './crs.ts';
import type {ImageOptions} from './options.ts';
import type {Ticket} from './request-queue.ts';
import type {TileMatrix} from './tile-grid.ts';

export interface ImageRequest {
  /** In the imagery's space. */
  bounds: Bounds;
  width: number;
  height: number;
  /** The image's pixels in a CSS pixel. */
  pixelRatio: number;
  tile?: {matrix: TileMatrix; column: number; row: number};
}

/** A place that feature info is asked for, and the length of a CSS pixel there. */
export interface InfoPoint {
  point: readonly [x: number, y: number];
  resolution: number;
}

/** A feature that a service found at a place. */
export interface FeatureInfo {
  /** The service's layer, where the reply names it. */
  layer?: string;
  id?: string | number;
  /** The values of XML replies are all strings. */
  properties: Record<string, unknown>;
  /** That of a GeoJSON reply, in the coordinates that the service chose. */
  geometry: object | null;
}

export interface Legend {
  layer: string;
  title: string;
  url: string;
  /** Where a legend is one image for each symbol, as ArcGIS's are: what this one means. */
  label?: string;
}

/** What a protocol makes of some options: the addresses of all that can be asked for. */
export interface Requests {
  space: ImageSpace;
  /** From coarse to fine, or null for images that are cut to the view. */
  grid: readonly TileMatrix[] | null;
  /** Whether the service draws images of any size. */
  isElastic: boolean;
  /** What the capabilities say of the chosen layers. */
  layers: readonly ServiceLayer[];
  /** Whether it has tiles of twice the pixels, for dense screens. */
  hasDenseTiles?: boolean;
  legends?: readonly Legend[];
  /** The document that `legends` are read from, where the metadata does not have them. */
  legendsUrl?: string;
  /** What the service got wrong, and could not be repaired for certain. */
  warnings?: readonly string[];
  /** To be awaited before an address is used. */
  prepare?(): Promise<void>;
  /** Null where the service is known to have nothing. */
  imageUrl(request: ImageRequest): string | null;
  /** Null if there is nothing to ask about. */
  infoUrl?(infoPoint: InfoPoint, want: 'text' | 'features'): string | null;
  /** The same question for each layer alone, where several are asked about. */
  infoUrlsByLayer?(infoPoint: InfoPoint): {layer: string; url: string}[];
}

/** One choice of a source's images, for one map. It never changes. */
export interface Imagery extends Omit<Requests, 'prepare' | `${string}Url${string}`> {
  /** Equal for choices that give the same images. */
  key: string;
  maxSize: readonly [width: number, height: number];
  /** Premultiplied, and with the file's own colour values. */
  getImage(request: ImageRequest, ticket: Ticket): Promise<ImageBitmap | null>;
  /** Null if there is nothing to ask about. */
  getInfoText?(infoPoint: InfoPoint): Promise<string | null>;
  getFeatures?(infoPoint: InfoPoint): Promise<FeatureInfo[]>;
  /** Present while there are legends to load. The next `select` has them. */
  loadLegends?(): Promise<void>;
}

/** What `getImage` rejects with when the service wants smaller images. The next `select` plans them. */
export class SizeRefusal extends Error {}

/** What a layer needs of a source. */
export interface ImageryProvider {
  /** Whether `getMetadata` has anything to load: metadata, or the code for its kind of service. */
  readonly mustLoad: boolean;
  /** Whether there can be no images without metadata. */
  readonly needsMetadata: boolean;
  readonly metadata: Capabilities | null;
  getMetadata(): Promise<Capabilities | null>;
  /**
   * By what is known so far. Null if nothing is chosen. Throws for a choice that can't be drawn. With
   * `revalidate`, no reply comes from the browser's cache unless the service says that it still holds.
   */
  select(options: ImageOptions, plane: MapPlane, revalidate?: boolean): Imagery | null;
}

export const DEFAULT_MAX_SIZE = 4096;

/** The distinct credits of some layers. */
export function creditsOf(layers: readonly ServiceLayer[]): Attribution[] {
  const credits = layers.flatMap(layer => layer.attribution ?? []);
  return [...new Map(credits.map(credit => [credit.title, credit])).values()];
}

/** An image of 101 pixels square, whose middle pixel is at a point. */
export function imageAround({point: [x, y], resolution}: InfoPoint): ImageRequest {
  const half = 50.5 * resolution;
  return {bounds: [x - half, y - half, x + half, y + half], width: 101, height: 101, pixelRatio: 1};
}
