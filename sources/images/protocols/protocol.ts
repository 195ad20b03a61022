import type {MapPlane} from '../../../src/geo/projection.ts';
import type {Address} from '../address.ts';
import {allLayers, type Capabilities, type ServiceLayer} from '../capabilities.ts';
import type {ImageSpace} from '../crs.ts';
import type {ImageRequest, Requests} from '../imagery.ts';
import type {ImageOptions, ServiceOptions} from '../options.ts';

export interface Choice {
  address: Address;
  options: ImageOptions & ServiceOptions;
  /** Null while it is on its way, and if it failed. */
  metadata: Capabilities | null;
  plane: MapPlane;
  /** What `legendsUrl` gave, once it has been asked for. */
  legendDocument?: unknown;
}

/** How to talk to one kind of service. */
export interface Protocol {
  metadataUrl?(address: Address, options: ServiceOptions): string | undefined;
  /** Null if no layer is chosen. */
  select(choice: Choice): Requests | null;
}

/** The names of the chosen layers, and what is known of them. With no choice, it is the first. */
export function chooseLayers(
  chosen: readonly string[] | undefined,
  metadata: Capabilities | null
): {names: readonly string[]; layers: (ServiceLayer | undefined)[]} {
  const all = allLayers(metadata?.layers ?? []);
  const names = chosen ?? all.flatMap(layer => layer.name ?? []).slice(0, 1);
  return {names, layers: names.map(name => findNamed(all, name))};
}

/**
 * GeoServer puts a workspace's prefix before its layers and styles, but not in that workspace's own
 * capabilities. So a name matches with or without one, unless that leaves a doubt.
 */
export function findNamed<Item extends {name?: string}>(
  items: readonly Item[],
  wanted: string
): Item | undefined {
  const exact = items.find(({name}) => name === wanted);
  if (exact) return exact;
  const bare = (name: string): string => name.slice(name.indexOf(':') + 1);
  const near = items.filter(({name}) => name && (bare(name) === wanted || name === bare(wanted)));
  return near.every(({name}) => name === near[0].name) ? near.at(0) : undefined;
}

/** The codes that all of some layers have. */
export function sharedCrs(layers: readonly ServiceLayer[]): string[] {
  return layers.at(0)?.crs.filter(code => layers.every(({crs}) => crs.includes(code))) ?? [];
}

/** The first offered format that fits the best possible pattern. */
export function bestFormat(
  offered: readonly string[],
  liked: readonly RegExp[]
): string | undefined {
  return liked.flatMap(pattern => offered.filter(format => pattern.test(format))).at(0);
}

/** ncWMS offers a chart as feature info, and puts it first. */
export function bestInfoFormat(
  offered: readonly string[],
  want: keyof typeof INFO_FORMATS
): string | undefined {
  const readable = offered.filter(format => !format.startsWith('image/'));
  return bestFormat(readable, INFO_FORMATS[want]);
}

/** The pixel that OGC scale denominators are for, in metres. */
export const PIXEL = 0.00028;

/** Servers reckon scales at anything from 72 to 96 pixels to the inch. */
const SCALE_SLACK = 1.35;

/**
 * True only where no server would draw any of some layers, whether or not it heeds the screen's
 * density. Where the units are not known, scales are left to the server.
 */
export function isOutOfScale(
  layers: readonly ServiceLayer[],
  {bounds, width, pixelRatio}: ImageRequest,
  {metersPerUnit = NaN}: ImageSpace
): boolean {
  const scale = (metersPerUnit * (bounds[2] - bounds[0])) / width / PIXEL;
  const scales = [scale, scale * pixelRatio];
  // The layers inside may have ranges of their own.
  return allLayers(layers).every(
    ({minScaleDenominator: min = 0, maxScaleDenominator: max = Infinity}) =>
      Math.max(...scales) * SCALE_SLACK < min || Math.min(...scales) > max * SCALE_SLACK
  );
}

export const IMAGE_FORMATS = [/^image\/png$/, /png/, /webp/, /jpe?g/, /gif/];

const INFO_FORMATS = {
  text: [/^text\/plain/, /html/, /xml|gml|json/, /./],
  features: [/geo\+?json/, /json$/, /ogc\.gml$/, /gml/, /featureinfo_xml/, /xml/, /json/]
};

export function formatTime(time: string | Date | undefined): string | undefined {
  return time instanceof Date ? time.toISOString().replace('.000Z', 'Z') : time;
}
