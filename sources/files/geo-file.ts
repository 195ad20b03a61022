import type {Feature, Geometry} from 'geojson';
import type {CsvOptions} from '../../src/request/table/read-table.ts';
import type {ReadOptions} from '../../src/request/read-bytes.ts';

/** What a file holds. */
export interface GeoFile {
  /** In longitude and latitude, in the file's order. Each has a geometry that is not empty. */
  features: GeoFeature[];
  /** KML's Folders, or the layers or sheets of another format. */
  folders: GeoFolder[];
  /** KML's GroundOverlays. */
  overlays: GeoOverlay[];
  /** The pictures of icons and overlays, under the names that those give. */
  images: Map<string, Blob>;
  /** What was left out or assumed, in words for the person who gave the file. */
  warnings: string[];
}

export interface GeoFolder {
  name: string;
  /** The folder's own switch, whatever those of the folders above it are. */
  visible: boolean;
  folders: GeoFolder[];
}

export interface GeoFeature extends Feature<Geometry, Record<string, unknown>> {
  /** What KML says of a feature beside its data. Other formats with folders give its folder here. */
  placemark?: Placemark;
}

/** Where in a KML file something is. */
export interface Placement {
  /** The way to its folder, as indices into `folders`. Empty at the top. */
  folder: readonly number[];
  /** Its own switch, whatever that of its folder is. */
  visible: boolean;
}

export interface Placemark extends Placement {
  style: PlacemarkStyle;
  /** One for each point, line and polygon of the geometry, in order. */
  parts: readonly {altitudeMode: AltitudeMode; extrude: boolean}[];
}

export type AltitudeMode = 'clampToGround' | 'relativeToGround' | 'absolute';

/** `[r, g, b, a]` in 0-255. */
export type Rgba = [number, number, number, number];

/** A KML style, with shared styles and StyleMaps resolved. What the file does not set is absent. */
export interface PlacemarkStyle {
  lineColor?: Rgba;
  /** In pixels. */
  lineWidth?: number;
  fillColor?: Rgba;
  fill?: boolean;
  outline?: boolean;
  /** A key of `images`, if the picture could be had. Empty where the file asks for no icon. */
  icon?: string;
  iconColor?: Rgba;
  iconScale?: number;
  /** Degrees clockwise from north. */
  iconHeading?: number;
  /** The spot of the icon that is on the point, from its lower left corner. */
  hotSpot?: {x: number; y: number; xunits: string; yunits: string};
  labelColor?: Rgba;
  labelScale?: number;
}

export interface GeoOverlay extends Placement {
  properties: Record<string, unknown>;
  /** A key of `images`, if the picture could be had. */
  image: string;
  /** The picture's lower left, upper left, upper right and lower right corners. */
  corners: [number, number][];
  /** Multiplies the picture. */
  color: Rgba;
  /** Higher is on top. */
  drawOrder: number;
}

export interface GeoFileOptions extends ReadOptions {
  /** What messages call the file. Default: its URL, or a File's name. */
  name?: string | undefined;
  /** Default: told from the bytes; Windows-1252, with a warning, where they are not Unicode. */
  encoding?: string | undefined;
  /** For tables, and JSON of plain rows. Default: all is told from the content. */
  csv?: (CsvOptions & CoordinateColumns) | undefined;
  /** The CRS of the coordinates, such as `'EPSG:27700'`. Default: the file's, or else degrees. */
  crs?: string | undefined;
  /** Converts from a CRS other than WGS 84 and Web Mercator. Default: the built-in definitions. */
  toLngLat?: ((xy: [number, number], crs: string) => ArrayLike<number>) | undefined;
  /** Whether latitude is where longitude should be. Default: no, and an error if it looks so. */
  swapCoordinates?: boolean | undefined;
  /** Whether to fetch the NetworkLinks, styles and pictures that KML names. Default: false. */
  allowRemote?: boolean | ((url: URL) => boolean) | undefined;
  /** How deep JSON, XML and WKT may nest. Default: 200. */
  maxDepth?: number | undefined;
  /** How large a zip file or Parquet may be unpacked, or TopoJSON with its arcs joined. Default: 500,000,000. */
  maxUnzippedBytes?: number | undefined;
  /** How many features a file may have. Default: 5,000,000. */
  maxFeatures?: number | undefined;
  /** How many other files and pictures a KML file may bring in. Default: 10,000. */
  maxLinks?: number | undefined;
}

/** The headers of the columns that place a row. Default: found by name, or by what the cells hold. */
export interface CoordinateColumns {
  longitude?: string | undefined;
  latitude?: string | undefined;
  /** A column of WKT, GeoJSON or hex WKB, or with both coordinates in each cell. */
  geometry?: string | undefined;
  /** Another name for `geometry`. */
  wkt?: string | undefined;
}
