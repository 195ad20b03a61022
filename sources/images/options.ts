import {describe} from '../../src/describe.ts';
import type {Bounds} from '../../src/geo/coordinates.ts';
import {isProjection, type Projection} from '../../src/geo/projection.ts';

export type ServiceType = 'auto' | 'wms' | 'template' | 'wmts' | 'xyz' | 'arcgis';

/** How to reach a service. */
export interface ServiceOptions {
  /** The service's address, any request to it, or a template. It may be relative to the page. */
  data: string | URL;
  /** `'auto'` tells from the address and, failing that, from the capabilities. Default: `'auto'`. */
  serviceType?: ServiceType;
  /** Default: that of the address, else the service's. */
  version?: '1.1.1' | '1.3.0';
  /** Sent with every request to the service's own origin. Default: none. */
  headers?: Readonly<Record<string, string>>;
  /** Makes every request to the service's own origin. Default: the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Milliseconds of silence after which a request is given up. Default: 30,000. */
  timeout?: number;
  /** Further tries after a timeout, HTTP 429 or HTTP 5xx. Default: 2. */
  maxRetries?: number;
  /** Images that load at once. Default: 4, which leaves a browser's other two connections free. */
  maxRequests?: number;
}

/** What to ask a service for. */
export interface ImageOptions {
  /** From bottom to top. Default: those of the address, else the service's first. */
  layers?: readonly string[];
  /** One for each layer. Default: the service's. */
  styles?: readonly string[];
  /** `'auto'` is the map's projection, else one that the service offers. Default: `'auto'`. */
  srs?: string | Projection;
  /** How coordinates are written for WMS and read for WMTS. Default: `'auto'`, by the EPSG register. */
  axisOrder?: 'auto' | 'xy' | 'yx';
  /** Default: `'image/png'`, if the service has it. */
  format?: string;
  /** Default: true. */
  transparent?: boolean;
  /** An ISO 8601 instant or range. Default: the service's. */
  time?: string | Date;
  /** Default: the service's. */
  elevation?: number | string;
  /** Added to each request for an image or feature info, and filled into templates. Default: none. */
  vendorParameters?: Readonly<Record<string, string | number | boolean>>;
  /** Default: the best that the service offers. */
  infoFormat?: string;
  /** The longest side of a request, in pixels. Default: the service's limit, else 4096. */
  maxImageSize?: number;
  /** Asks for a cacheable grid of tiles, and not for the view. Default: false. */
  tiled?: boolean;
  /** In CSS pixels. Default: 256. */
  tileSize?: number;
  /** What the grid covers, in the units of `srs`. Default: the world. */
  tileExtent?: Readonly<Bounds>;
  /** The coarsest `{z}` of the grid. Default: 0. */
  minZoom?: number;
  /** The finest `{z}` of the grid, whose tiles are enlarged beyond it. Default: 24. */
  maxZoom?: number;
  /** What `{s}` stands for. Default: `'abc'`. */
  subdomains?: string | readonly string[];
  /** The WMTS grid. Default: one that fits `srs`. */
  tileMatrixSet?: string;
}

type Rule = readonly [expected: string, test: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === 'string';
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const isRecord = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === '[object Object]';

const isTime = (value: unknown): boolean =>
  isText(value) || (value instanceof Date && !isNaN(+value));
const isBox = (box: unknown): boolean =>
  Array.isArray(box) && box.every(Number.isFinite) && box[0] < box[2] && box[1] < box[3];

const ADDRESS: Rule = [
  'an address',
  (value: unknown): boolean => value instanceof URL || isText(value)
];
const FUNCTION: Rule = ['a function', (value: unknown): boolean => typeof value === 'function'];
const SYSTEM: Rule = [
  'a code or {code, forward, inverse}',
  (srs: unknown): boolean => isText(srs) || isProjection(srs)
];
const LEVEL: Rule = [
  'a number or a string',
  (value: unknown): boolean => isText(value) || Number.isFinite(value)
];
const LETTERS: Rule = [
  'a string or an array of strings',
  (value: unknown): boolean => isText(value) || isTexts(value)
];
const TEXT: Rule = ['a string', isText];
const TEXTS: Rule = ['an array of strings', isTexts];
const FLAG: Rule = ['true or false', (value: unknown): boolean => typeof value === 'boolean'];
const RECORD: Rule = ['a plain object', isRecord];

function oneOf(...choices: string[]): Rule {
  return [`one of ${choices.join(', ')}`, value => choices.includes(value as string)];
}

export function atLeast(least: number): Rule {
  return [
    `a number from ${least} up`,
    (value: unknown): boolean => typeof value === 'number' && value >= least
  ];
}

export const BOUNDS: Rule = ['[west, south, east, north]', isBox];

export const WRAPPING_BOUNDS: Rule = [
  BOUNDS[0],
  (box: unknown): boolean =>
    Array.isArray(box) && (isBox(box) || isBox([box[2], box[1], box[0], box[3]]))
];

export const TIMES: Rule = [
  'an array of strings or Dates',
  (value: unknown): boolean => Array.isArray(value) && value.every(isTime)
];

export const SERVICE_RULES: Record<keyof ServiceOptions, Rule> = {
  data: ADDRESS,
  serviceType: /* @__PURE__ */ oneOf('auto', 'wms', 'template', 'wmts', 'xyz', 'arcgis'),
  version: /* @__PURE__ */ oneOf('1.1.1', '1.3.0'),
  headers: RECORD,
  fetch: FUNCTION,
  timeout: /* @__PURE__ */ atLeast(1),
  maxRetries: /* @__PURE__ */ atLeast(0),
  maxRequests: /* @__PURE__ */ atLeast(1)
};

export const IMAGE_RULES: Record<keyof ImageOptions, Rule> = {
  layers: TEXTS,
  styles: TEXTS,
  srs: SYSTEM,
  axisOrder: /* @__PURE__ */ oneOf('auto', 'xy', 'yx'),
  format: TEXT,
  transparent: FLAG,
  time: ['a string or a Date', isTime],
  elevation: LEVEL,
  vendorParameters: RECORD,
  infoFormat: TEXT,
  maxImageSize: /* @__PURE__ */ atLeast(64),
  tiled: FLAG,
  tileSize: /* @__PURE__ */ atLeast(16),
  tileExtent: BOUNDS,
  minZoom: /* @__PURE__ */ atLeast(0),
  maxZoom: /* @__PURE__ */ atLeast(0),
  subdomains: LETTERS,
  tileMatrixSet: TEXT
};

/** The options that `rules` name and that are set. Throws for one that breaks its rule. */
export function pickOptions<Options>(given: object, rules: Record<keyof Options, Rule>): Options {
  const entries = Object.entries<Rule>(rules).flatMap(([name, [expected, test]]) => {
    const value = (given as Record<string, unknown>)[name] ?? 'auto';
    if (value === 'auto') return [];
    if (test(value)) return [[name, value]];
    throw new TypeError(`${name} must be ${expected}, not ${describe(value)}`);
  });
  return Object.fromEntries(entries) as Options;
}
