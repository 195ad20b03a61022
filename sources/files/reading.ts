import {decodeText} from '../../src/request/decode-text.ts';
import {placeIn} from '../../src/request/text-format.ts';
import type {GeoFeature, GeoFile, GeoFileOptions} from './geo-file.ts';
import {BadGeometry} from './geometry.ts';

/** Words for something that happened `count` times. */
type Wording = (count: number) => string;

/** A feature as it is in the file, before its coordinates are converted and checked. */
export interface Entry {
  feature: GeoFeature;
  crs: string | null;
  /** Its number among the file's lines, features or placemarks. */
  number: number;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** One call of `readGeoFile`: its options and limits, and what it has found so far. */
export class Reading {
  readonly options: GeoFileOptions;
  readonly maxDepth: number;
  readonly file: GeoFile = {
    features: [],
    folders: [],
    overlays: [],
    images: new Map(),
    warnings: []
  };
  readonly entries: Entry[] = [];
  /** What the format calls a feature, and what it counts them by. */
  words = {item: 'feature', place: 'feature'};
  hasGuessedEncoding = false;
  readonly #tallies = new Map<string, {count: number; wording: Wording}>();
  #firstFault: string | null = null;
  #unpacked = 0;

  constructor(options: GeoFileOptions) {
    this.options = options;
    this.maxDepth = options.maxDepth ?? 200;
  }

  decode(bytes: Uint8Array, contentType: string | null = null): string {
    const {text, isGuess} = decodeText(bytes, {encoding: this.options.encoding, contentType});
    if (text.includes('\ufffd')) {
      const place = placeIn(text, text.indexOf('\ufffd'));
      this.warn(`Some characters are damaged, and show as "\ufffd" (first: ${place}).`);
    }
    if (isGuess) {
      this.hasGuessedEncoding = true;
      this.warn(
        'The text is not Unicode, and was read as Windows-1252. If letters look wrong, save the ' +
          'file as UTF-8, or set encoding.'
      );
    }
    return text;
  }

  warn(warning: string): void {
    this.tally(warning, () => warning);
  }

  /** Gives one warning for all occurrences of a kind, in the words of the first. */
  tally(kind: string, wording: Wording): void {
    const tally = this.#tallies.get(kind);
    if (tally) tally.count++;
    else this.#tallies.set(kind, {count: 1, wording});
  }

  /** Counts a feature that is left out for want of a geometry or, with a `fault`, for a bad one. */
  leaveOut(number: number, fault?: string): void {
    const {item, place} = this.words;
    const first = `${place} ${number}${fault ? `: ${fault}` : ''}`;
    if (fault) this.#firstFault ??= first;
    const reason = fault ? 'bad coordinates' : 'no geometry';
    this.tally(
      reason,
      count => `Left out ${counted(count, item)} with ${reason} (first: ${first}).`
    );
  }

  /** Runs a reader of one geometry. If that finds none, or a bad one, the feature is left out. */
  attempt<Result>(number: number, read: () => Result | null): Result | null {
    try {
      const result = read();
      if (!result) this.leaveOut(number);
      return result;
    } catch (thrown) {
      if (!(thrown instanceof BadGeometry)) throw thrown;
      this.leaveOut(number, thrown.message);
      return null;
    }
  }

  /** Counts bytes that are about to be unpacked against the limit. */
  unpack(bytes: number): void {
    const {maxUnzippedBytes = 500_000_000} = this.options;
    this.#unpacked += bytes;
    if (this.#unpacked > maxUnzippedBytes) {
      throw new RangeError(
        `unpacks to more than ${maxUnzippedBytes} bytes: raise maxUnzippedBytes to read it`
      );
    }
  }

  finish(features: GeoFeature[]): GeoFile {
    if (features.length + this.file.overlays.length === 0) {
      if (this.#firstFault)
        throw new Error(`has no coordinates that can be read (${this.#firstFault})`);
      if (this.#tallies.size === 0) this.warn('The file has no features.');
    }
    const warnings = Array.from(this.#tallies.values(), ({count, wording}) => wording(count));
    return {...this.file, features, warnings};
  }
}
