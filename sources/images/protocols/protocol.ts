import type {MapPlane} from '../../../src/geo/projection.ts';
import type {Address} from '../address.ts';
import {allLayers, type Capabilities, type ServiceLayer} from '../capabilities.ts';
import type {Requests} from '../imagery.ts';
import type {ImageOptions, ServiceOptions} from '../options.ts';

export interface Choice {
  address: Address;
  options: ImageOptions & ServiceOptions;
  /** Null while it is on its way, and if it failed. */
  metadata: Capabilities | null;
  plane: MapPlane;
}

/** How to talk to one kind of service. */
export interface Protocol {
  metadataUrl?(address: Address, options: ServiceOptions): string;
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
  return {names, layers: names.map(name => all.find(layer => layer.name === name))};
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

/** The pixel that OGC scale denominators are for, in metres. */
export const PIXEL = 0.00028;

export const IMAGE_FORMATS = [/^image\/png$/, /png/, /webp/, /jpe?g/, /gif/];

export const INFO_FORMATS = {
  text: [/^text\/plain/, /html/, /./],
  features: [/geo\+?json/, /json$/, /ogc\.gml$/, /gml/, /featureinfo_xml/, /xml/, /json/]
};

export function formatTime(time: string | Date | undefined): string | undefined {
  return time instanceof Date ? time.toISOString().replace('.000Z', 'Z') : time;
}
