import {describe, messageOf} from '../../../src/describe.ts';
import {MAX_BYTES, readBytes} from '../../../src/request/read-bytes.ts';
import {counted, type Reading} from '../reading.ts';
import {isZip} from '../signatures.ts';
import {Archive, type ArchiveEntry} from './archive.ts';
import {openKmz, parseDocument, type KmlDocument, type Location} from './document.ts';

type Kind = 'NetworkLink' | 'remote style' | 'image';

/** What a link names. */
interface Target extends Location {
  /** The same for all links to one file. */
  key: string;
  /** The entry, for a file in the same KMZ. */
  entry?: ArchiveEntry;
}

/** Opens what KML refers to: files in its KMZ always, and others only where the user allows it. */
export class Links {
  /** The entries of archives that were read. */
  readonly opened = new Set<ArchiveEntry>();
  readonly #reading: Reading;
  readonly #documents = new Map<string, {document: KmlDocument; size: number} | null>();
  readonly #images = new Set<string>();
  #count = 0;
  #fetchedBytes = 0;

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  /** Another document, or null with a warning. A file gives the same object each time. */
  async openDocument(href: string, from: Location, kind: Kind): Promise<KmlDocument | null> {
    const reading = this.#reading;
    const target = locate(href, from);
    const known = this.#documents.get(target.key);
    // A file that is linked many times over is as large as that many copies.
    if (known && kind === 'NetworkLink') {
      this.#countLink();
      reading.unpack(known.size);
    }
    if (known !== undefined) return known?.document ?? null;
    const opened = await this.#open(target, kind, async bytes => ({
      size: bytes.length,
      document: isZip(bytes)
        ? await openKmz(new Archive(bytes, `${target.key}/`), target.url, reading)
        : await parseDocument(await reading.openText(bytes), target, reading)
    }));
    this.#documents.set(target.key, opened);
    return opened?.document ?? null;
  }

  /** Puts a picture among the file's `images` if it can be had, and returns its key either way. */
  async openImage(href: string, from: Location): Promise<string> {
    const target = locate(href, from);
    const {key} = target;
    if (this.#images.has(key)) return key;
    this.#images.add(key);
    // With a type that a browser opens as a page, an SVG's scripts could run from its address.
    const blob = await this.#open(
      target,
      'image',
      bytes => new Blob([bytes], {type: 'application/octet-stream'})
    );
    if (blob) this.#reading.file.images.set(key, blob);
    return key;
  }

  async #open<Result>(
    target: Target,
    kind: Kind,
    read: (bytes: Uint8Array<ArrayBuffer>) => Result | Promise<Result>
  ): Promise<Result | null> {
    const reading = this.#reading;
    const {key, url, entry, archive} = target;
    const warn = (verb: string, detail: string): null => {
      reading.tally(
        verb + kind,
        count => `${verb} ${counted(count, kind)} (first: ${describe(key)}${detail}`
      );
      return null;
    };
    if (!entry && !url) return warn('Could not find', ' is not in the file).');
    if (!entry && !this.#isAllowed(url ?? '')) {
      return warn('Did not fetch', '). Set allowRemote to fetch what the file links to.');
    }
    this.#countLink();
    if (entry) this.opened.add(entry);
    try {
      const bytes =
        entry && archive ? reading.slices.run(archive.unpack(entry)) : this.#fetch(url ?? '');
      return await read(await bytes);
    } catch (cause) {
      reading.options.signal?.throwIfAborted();
      return warn('Could not read', ` ${messageOf(cause)}).`);
    }
  }

  #isAllowed(url: string): boolean {
    const {allowRemote = false} = this.#reading.options;
    if (url.startsWith('data:')) return true;
    return typeof allowRemote === 'function' ? allowRemote(new URL(url)) : allowRemote;
  }

  async #fetch(url: string): Promise<Uint8Array<ArrayBuffer>> {
    const {signal, fetch, allowRemote, maxBytes = MAX_BYTES} = this.#reading.options;
    // The user's headers are for the user's server, and a redirect must not get past their choice.
    const init: RequestInit = {redirect: allowRemote === true ? 'follow' : 'error'};
    const {bytes} = await readBytes(url, {
      signal,
      fetch:
        typeof fetch === 'function' ? (address, own) => fetch(address, {...own, ...init}) : init,
      maxBytes: maxBytes - this.#fetchedBytes
    });
    this.#fetchedBytes += bytes.length;
    return bytes;
  }

  #countLink(): void {
    const {maxLinks = 10_000} = this.#reading.options;
    if (++this.#count > maxLinks) {
      throw new RangeError(`links to more than ${maxLinks} files: raise maxLinks to read it`);
    }
  }
}

function locate(href: string, from: Location): Target {
  const path = href.replaceAll('\\', '/');
  const {archive} = from;
  const entry = [path, unescaped(path)]
    .flatMap(name => [join(from.path, name), join('', name)])
    .map(name => archive?.find(name))
    .find(Boolean);
  if (entry)
    return {
      url: from.url,
      archive,
      entry,
      path: entry.name,
      key: `${archive?.prefix}${entry.name}`
    };
  const url = webAddress(path, from.url);
  return {url, archive: null, path: '', key: url ?? href};
}

function webAddress(path: string, base: string | null): string | null {
  try {
    const url = new URL(path, base ?? undefined);
    return /^(https?|data):$/.test(url.protocol) ? url.href : null;
  } catch {
    return null;
  }
}

/** The path of a file that is named from another. */
function join(from: string, path: string): string {
  const parts = from.split('/').slice(0, -1);
  for (const part of path.split('/')) {
    if (part === '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

function unescaped(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
