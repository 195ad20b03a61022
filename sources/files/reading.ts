import {counted} from '../../src/describe.ts';
import {openText, type FileText} from '../../src/request/file-text.ts';
import {Slices} from '../../src/request/slices.ts';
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
  /** The sheet or layer that it is counted in, as `sheet "Huts"`. */
  part?: string | undefined;
}

type Place = Pick<Entry, 'number' | 'part'>;

export {counted};

/** One call of `readGeoFile`: its options and limits, and what it has found so far. */
export class Reading {
  readonly options: GeoFileOptions;
  readonly maxDepth: number;
  /** The most text that the user has allowed, zipped or not. */
  readonly maxTextBytes: number;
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
  /** The sheet or layer that is being read, for warnings to name. */
  part: string | undefined;
  hasGuessedEncoding = false;
  /** Runs long work, so that the page is not blocked. */
  slices: Slices;
  readonly #tallies = new Map<string, {count: number; wording: Wording}>();
  #firstFault: string | null = null;
  #unpacked = 0;

  constructor(options: GeoFileOptions) {
    this.options = options;
    this.maxDepth = options.maxDepth ?? 200;
    this.maxTextBytes = Math.max(options.maxBytes ?? 0, options.maxUnzippedBytes ?? 0);
    this.slices = new Slices(0, options);
  }

  async openText(bytes: Uint8Array, contentType: string | null = null): Promise<FileText> {
    const options = {encoding: this.options.encoding, contentType, maxBytes: this.maxTextBytes};
    const text = await this.slices.run(openText(bytes, options, warning => this.warn(warning)));
    this.hasGuessedEncoding ||= text.isGuess;
    return text;
  }

  /** Refuses so many more features, before they are made, if they would not fit in a browser tab. */
  expect(count: number): void {
    const {maxFeatures = 5_000_000} = this.options;
    if (this.entries.length + count > maxFeatures) {
      throw new RangeError(`has more than ${maxFeatures} features: raise maxFeatures to read it`);
    }
  }

  warn(warning: string): void {
    const text = this.part ? `In ${this.part}: ${warning}` : warning;
    this.tally(text, () => text);
  }

  /** As `line 3 of sheet "Huts"`. */
  placeOf({number, part}: Place): string {
    return `${this.words.place} ${number}${part ? ` of ${part}` : ''}`;
  }

  /** Gives one warning for all occurrences of a kind, in the words of the first. */
  tally(kind: string, wording: Wording): void {
    const tally = this.#tallies.get(kind);
    if (tally) tally.count++;
    else this.#tallies.set(kind, {count: 1, wording});
  }

  /** Counts a feature that is left out for want of a geometry or, with a `fault`, for a bad one. */
  leaveOut(number: number, fault?: string, part = this.part): void {
    const {item} = this.words;
    const first = this.placeOf({number, part}) + (fault ? `: ${fault}` : '');
    if (fault) this.#firstFault ??= first;
    const reason = fault ? 'bad coordinates' : 'no geometry';
    this.tally(
      reason,
      count => `Left out ${counted(count, item)} with ${reason} (first: ${first}).`
    );
  }

  /** Runs a reader of one geometry. If that finds none, or a bad one, the feature is left out. */
  attempt<Result>(number: number, read: () => Result | null, part = this.part): Result | null {
    this.expect(1);
    try {
      const result = read();
      if (!result) this.leaveOut(number, undefined, part);
      return result;
    } catch (thrown) {
      if (!(thrown instanceof BadGeometry)) throw thrown;
      this.leaveOut(number, thrown.message, part);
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
    this.slices.finish();
    const warnings = Array.from(this.#tallies.values(), ({count, wording}) => wording(count));
    return {...this.file, features, warnings};
  }
}
