import type {Capabilities} from '../../sources/images/capabilities.ts';
import type {LoadersGLSource} from '../../sources/images/loaders-gl-source.ts';
import {
  atLeast,
  IMAGE_RULES,
  pickOptions,
  SERVICE_RULES,
  TIMES,
  WRAPPING_BOUNDS,
  type ImageOptions,
  type ServiceOptions
} from '../../sources/images/options.ts';
import type {WMSSource, WMSSourceOptions} from '../../sources/images/wms-source.ts';
import type {Bounds, LayerProps} from '../../src/index.ts';

/** A source's options as props. Null leaves one to the source. */
type SourceProps = {[Name in keyof WMSSourceOptions]?: WMSSourceOptions[Name] | null};

export interface TileSourceLayerProps extends Omit<LayerProps, 'data'>, SourceProps {
  /** In place of `data` and the other options of a connection. Default: null. */
  source?: WMSSource | LoadersGLSource | null;
  /** Nothing is requested or drawn beyond these longitudes and latitudes, which may cross the antimeridian. Default: null. */
  extent?: Readonly<Bounds> | null;
  /** CSS pixels that a `tiled` request has beyond each edge, so that no label is cut. Default: 0. */
  gutter?: number;
  /** Times whose images are loaded after those of `time`, in turn, to show at once. Default: null. */
  preloadTimes?: readonly (string | Date)[] | null;
  /** Milliseconds in which a new image replaces the old. Default: 200. */
  fadeDuration?: number;
  /** Images that no view needs are freed beyond this. Default: 128 MB. */
  maxCacheByteSize?: number;
  /** A credit in plain text, in place of the service's. Default: null. */
  attribution?: string | null;
  onMetadataLoad?: ((metadata: Capabilities) => void) | null;
  /** Default: the layer's other failures' route, which ends at `console.error`. */
  onMetadataLoadError?: ((error: Error) => void) | null;
  onImageLoadStart?: ((requestId: number) => void) | null;
  onImageLoad?: ((requestId: number) => void) | null;
  /** Default: as for `onMetadataLoadError`, with a failure that repeats told once. */
  onImageLoadError?: ((requestId: number, error: Error) => void) | null;
}

export function defaultProps(): TileSourceLayerProps {
  return {
    ...Object.fromEntries(
      Object.keys({...SERVICE_RULES, ...IMAGE_RULES}).map(name => [name, null])
    ),
    serviceType: 'auto',
    srs: 'auto',
    source: null,
    extent: null,
    gutter: 0,
    preloadTimes: null,
    fadeDuration: 200,
    maxCacheByteSize: 128e6,
    attribution: null,
    onMetadataLoad: null,
    onMetadataLoadError: null,
    onImageLoadStart: null,
    onImageLoad: null,
    onImageLoadError: null
  };
}

interface ViewOptions {
  extent?: Bounds;
  gutter: number;
  preloadTimes?: (string | Date)[];
}

/** The props that decide which images a layer shows, checked. */
export interface Settings {
  service: Partial<ServiceOptions>;
  image: ImageOptions;
  view: ViewOptions;
}

export function readSettings(props: TileSourceLayerProps): Settings {
  pickOptions(props, {fadeDuration: atLeast(0), maxCacheByteSize: atLeast(0)});
  return {
    service: pickOptions<ServiceOptions>(props, SERVICE_RULES),
    image: pickOptions<ImageOptions>(props, IMAGE_RULES),
    view: pickOptions<ViewOptions>(props, {
      extent: WRAPPING_BOUNDS,
      gutter: atLeast(0),
      preloadTimes: TIMES
    })
  };
}
