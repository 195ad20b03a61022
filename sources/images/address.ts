import {describe} from '../../src/describe.ts';
import type {ServiceType} from './options.ts';

type Value = string | number | boolean;
export type Parameters = Readonly<Record<string, Value | readonly Value[] | undefined>>;

const TILE_FIELD = /\{(z|zoom|quadkey|TileMatrix)\}/i;
const BOX_FIELD = /\{(west|bbox[^}]*)\}/i;

/** What a user pasted. */
export class Address {
  /** Absolute, with a template's fields in braces, and with no password. */
  readonly href: string;
  readonly origin: string;
  /** All before the query. */
  readonly path: string;
  /** The `Authorization` for a name and password that were in the address. */
  readonly authorization: string | undefined;
  /** The query's pairs as they were written, since some servers take no other spelling. */
  readonly #pairs: string[];

  constructor(pasted: string | URL) {
    const url = resolve(String(pasted).trim().replaceAll('&amp;', '&'));
    if (url.username) {
      const pair = `${url.username}:${url.password}`;
      const byte = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
      this.authorization = `Basic ${btoa(pair.replace(/%([\da-f]{2})/gi, byte))}`;
    }
    url.username = url.password = url.hash = '';
    this.href = url.href.replace(/\$?(?:%7B|\{)([\w-]+)(?:%7D|\})/gi, '{$1}');
    this.origin = url.origin;
    this.path = this.href.split('?')[0];
    this.#pairs = url.search.slice(1).split('&').filter(Boolean);
  }

  /** Whether it names a file, which is not the service that it describes. */
  get isDocument(): boolean {
    const asksForMore = !/^(GetCapabilities)?$/i.test(this.get('request') ?? '');
    return /\.(xml|json)$/i.test(this.path) && !asksForMore && !this.isTemplate;
  }

  get isTemplate(): boolean {
    return /\{[\w-]+\}/.test(this.href);
  }

  /** The query, by the names as they were written. */
  get parameters(): Record<string, string> {
    return Object.fromEntries(new URLSearchParams(this.#pairs.join('&')));
  }

  /** Where a WMTS whose root this is has its capabilities as a file. */
  get wmtsDocument(): Address {
    const path = this.path.replace(/(\/1\.0\.0)?\/?$/, '/1.0.0/WMTSCapabilities.xml');
    return new Address(this.request({}, /^(service|request|version)$/, path));
  }

  /** What the address itself gives away. */
  get serviceType(): ServiceType {
    const service = this.get('service')?.toLowerCase();
    if (TILE_FIELD.test(this.href)) return 'xyz';
    if (BOX_FIELD.test(this.href)) return 'template';
    if (service === 'wms' || service === 'wmts') return service;
    if (/\/(Map|Image)Server(\/export(Image)?|\/tile|\/\d+)?\/?$/.test(this.path)) return 'arcgis';
    if (/\.json$/i.test(this.path)) return 'xyz';
    if (/\/wmts(\/|\.|$)|wmtscapabilities/i.test(this.path)) return 'wmts';
    return /\/wms(server)?\/?$/i.test(this.path) ? 'wms' : 'auto';
  }

  /** A parameter, by its name in any letter case. */
  get(name: string): string | undefined {
    const pair = this.#pairs.find(other => nameOf(other) === name.toLowerCase());
    return pair && [...new URLSearchParams(pair).values()][0];
  }

  /** A request with the pasted parameters too, but for those that it replaces or that are `dropped`. */
  request(parameters: Parameters, dropped: RegExp, path = this.path): string {
    const given = new Map(Object.entries(parameters).map(entry => [entry[0].toLowerCase(), entry]));
    const kept = this.#pairs.filter(pair => !dropped.test(nameOf(pair)));
    const query = [
      ...kept.filter(pair => given.get(nameOf(pair))?.[1] === undefined),
      ...[...given.values()].flatMap(([name, value]) =>
        value === undefined ? [] : `${encode(name)}=${encode(value)}`
      )
    ];
    return query.length > 0 ? `${path}?${query.join('&')}` : path;
  }

  /**
   * An address that this one's capabilities name. On the same origin it gets the pasted parameters,
   * which may hold a key; on another it gets nothing.
   */
  follow(advertised: string, dropped: RegExp): Address {
    const next = new Address(resolve(advertised, this.href));
    if (next.origin !== this.origin) return next;
    const isNew = (pair: string): boolean =>
      !dropped.test(nameOf(pair)) && next.get(nameOf(pair)) === undefined;
    const query = [...next.#pairs, ...this.#pairs.filter(isNew)].join('&');
    return new Address(query ? `${next.path}?${query}` : next.path);
  }
}

/** Escapes a value, or a list with commas between. Servers do not read exponents. */
export function encode(value: Value | readonly Value[]): string {
  if (typeof value === 'object') return value.map(encode).join();
  if (typeof value === 'number' && Math.abs(value) < 1e-6) {
    return value.toFixed(20).replace(/\.?0+$/, '');
  }
  return encodeURIComponent(value).replaceAll('%3A', ':');
}

function nameOf(pair: string): string {
  return pair.split('=')[0].toLowerCase();
}

function resolve(text: string, base = (globalThis.document as Document | undefined)?.baseURI): URL {
  try {
    if (text) return new URL(text, base);
  } catch {
    // Said below, with the value.
  }
  throw new TypeError(`${describe(text)} is no address`);
}
