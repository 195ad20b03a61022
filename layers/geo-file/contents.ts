import type {GeoFile, GeoFolder, Placement} from '../../sources/files/geo-file.ts';
import {Batch} from './batch.ts';

/** What a folder holds, or the file at its top. */
export class Contents {
  readonly folders: (GeoFolder & {contents: Contents})[];
  readonly shown = new Batch();
  /** What is switched off by itself. */
  readonly hidden: Batch;
  /** Whether `shown` is drawn by sublayers that it shares with other folders. */
  isShared = false;
  /** On the last of some folders that share sublayers: all that those draw. */
  run: Batch | null = null;

  /** `isOff` tells whether this folder, or one above it, is switched off. */
  private constructor(folders: GeoFolder[], placed: Placement[], depth: number, isOff: boolean) {
    const below = folders.map((): Placement[] => []);
    let showsAny = false;
    for (const item of placed) {
      if (item.folder.length > depth) below[item.folder[depth]]?.push(item);
      else showsAny ||= item.visible;
    }
    // Google Earth marks all that a folder holds when it is switched off, and shows it all again
    // when it is switched on.
    this.hidden = isOff && !showsAny ? this.shown : new Batch();
    this.folders = folders.map((folder, at) => ({
      ...folder,
      contents: new Contents(folder.folders, below[at], depth + 1, isOff || !folder.visible)
    }));
  }

  /** The folders of a file, with nothing in their batches yet. */
  static of({folders, features, overlays}: GeoFile): Contents {
    const placed = [...features.flatMap(feature => feature.placemark ?? []), ...overlays];
    return new Contents(folders, placed, 0, false);
  }

  batchFor(placement: Placement | undefined): Batch {
    if (!placement) return this.shown;
    // Features that were taken out of their file have no folders to go to.
    const home = placement.folder.reduce<Contents>(
      (outer, at) => outer.folders[at]?.contents ?? outer,
      this
    );
    return placement.visible ? home.shown : home.hidden;
  }
}
