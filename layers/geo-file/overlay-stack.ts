import type {Object3D} from 'three';
import type {GeoOverlay} from '../../sources/files/geo-file.ts';
import {CompositeLayer, LayerGroup, type LayerProps, type Rendered} from '../../src/index.ts';
import type {FileImages} from './file-images.ts';
import {overlayLayer} from './sublayers.ts';

interface OverlayStackProps extends LayerProps {
  /** The lowest first. */
  overlays: GeoOverlay[];
  images: FileImages;
}

/** Whether to draw a file's overlays folder by folder would go against their `drawOrder`. */
export function crossesFolders(overlays: GeoOverlay[]): boolean {
  const painted = overlays.toSorted(
    (a, b) => comparePaths(a.folder, b.folder) || a.drawOrder - b.drawOrder
  );
  return painted.some(({drawOrder}, at) => at > 0 && drawOrder < painted[at - 1].drawOrder);
}

/** A folder's own overlays come before those of its subfolders. */
function comparePaths(a: readonly number[], b: readonly number[]): number {
  const at = a.findIndex((index, depth) => index !== b[depth]);
  return at < 0 || at >= b.length ? a.length - b.length : a[at] - b[at];
}

/**
 * Overlays that are drawn under all the folders of a GeoFileLayer, since the tree's order is the
 * order of drawing. Each is still switched and faded by its own folders.
 */
export class OverlayStack extends CompositeLayer<unknown, OverlayStackProps> {
  static override layerName = 'OverlayStack';
  static override loadsRows = false;

  /** For each overlay, the groups of the folders that it is in, and what they last made of it. */
  #groups: LayerGroup[][] = [];
  #opacities: number[] = [];

  renderLayers(): Rendered {
    const {overlays, images} = this.props;
    this.#groups = overlays.map(({folder}) => groupsAlong(this.parent, folder));
    this.#opacities = this.#groups.map(opacityOf);
    return overlays.map((overlay, at) => {
      const opacity = this.#opacities[at];
      return overlayLayer(overlay, {images, visible: opacity > 0}, opacity);
    });
  }

  protected override onUpdate(): void {
    if (this.#groups.some((groups, at) => opacityOf(groups) !== this.#opacities[at]))
      this.invalidate();
  }
}

function groupsAlong(parent: Object3D | null, [index, ...rest]: readonly number[]): LayerGroup[] {
  const folders = parent?.children.filter(child => child.constructor === LayerGroup);
  const group = folders?.[index] as LayerGroup | undefined;
  return group ? [group, ...groupsAlong(group, rest)] : [];
}

function opacityOf(groups: LayerGroup[]): number {
  return groups.reduce((product, {visible, opacity}) => (visible ? product * opacity : 0), 1);
}
