import type {
  GeoFeature,
  GeoFile,
  GeoFileOptions,
  GeoOverlay
} from '../../sources/files/geo-file.ts';
import {readGeoFile} from '../../sources/files/read-geo-file.ts';
import {
  CompositeLayer,
  describeValue,
  LayerGroup,
  type AnyLayer,
  type Color,
  type LayerProps,
  type LoadOptions,
  type Rendered
} from '../../src/index.ts';
import {checkNumberProps} from '../polygon/number-props.ts';
import type {PartMaker} from './batch.ts';
import {Contents} from './contents.ts';
import {FileImages} from './file-images.ts';
import {lookReader} from './look.ts';
import {crossesFolders, OverlayStack} from './overlay-stack.ts';
import {shareSmallFolders} from './small-folders.ts';
import {groundLayers, markLayers, type Setting} from './sublayers.ts';

export interface GeoFileLayerProps extends LayerProps<GeoFeature> {
  /** The options of `readGeoFile`. Default: `{}`. */
  loadOptions?: LoadOptions & Omit<GeoFileOptions, 'onProgress'>;
  /** For what the file gives no colour. Default: `[255, 140, 40]`. */
  color?: Color;
  /** In pixels, for what the file gives no width. Default: 2. */
  lineWidth?: number;
  /** In pixels, for points with no icon. Default: 5. */
  pointRadius?: number;
  /** Whether KML's points show their names. Default: true. */
  labels?: boolean;
  /** The labels of all folders give way to each other, and to others of this name. Default: the file's alone. */
  collisionGroup?: string | null;
  /** Whether heights above the sea lift features off the map, which has no terrain. Default: false. */
  absoluteHeights?: boolean;
}

const NO_FILE: Omit<GeoFile, 'features'> = {
  folders: [],
  overlays: [],
  images: /* @__PURE__ */ new Map(),
  warnings: []
};

/** Shows any file that `readGeoFile` reads, in its own styles and folders. */
export class GeoFileLayer extends CompositeLayer<GeoFeature, GeoFileLayerProps> {
  static override layerName = 'GeoFileLayer';
  static override defaultProps: object = {
    color: [255, 140, 40],
    lineWidth: 2,
    pointRadius: 5,
    labels: true,
    collisionGroup: null,
    absoluteHeights: false
  } satisfies GeoFileLayerProps;
  static override readFile = readGeoFile;
  /** @internal */
  static readsFileLists = true;

  #images: {features: unknown; images: FileImages} | null = null;
  #contents: Contents | null = null;
  /** The overlays that are drawn apart from their folders. */
  #stacked: GeoOverlay[] = [];

  /** What `readGeoFile` gave, with its warnings. Null until that has arrived, and for other data. */
  get file(): GeoFile | null {
    const file = this.rawData as Partial<GeoFile> | null | undefined;
    return file?.features === this.data && file.images instanceof Map ? (file as GeoFile) : null;
  }

  override get isLoaded(): boolean {
    return super.isLoaded && !this.awaitsImages;
  }

  /** @internal */
  get awaitsImages(): boolean {
    return this.#images?.images.isLoaded === false;
  }

  renderLayers(): Rendered {
    checkNumberProps(this.props, {lineWidth: 0, pointRadius: 0});
    if (!Array.isArray(this.data))
      throw new TypeError('data must be a file or features, not typed columns');
    const file = this.file ?? {...NO_FILE, features: this.data as GeoFeature[]};
    const images = this.#imagesOf(file);
    if (!this.#contents || this.hasChanged('color', 'lineWidth', 'absoluteHeights')) {
      this.#contents = this.#sort(file, images);
    }
    const {pointRadius, labels, getFilterValue, filterRange} = this.props;
    const filter = {getFilterValue: this.getSubLayerAccessor(getFilterValue), filterRange};
    const collisionGroup = this.props.collisionGroup ?? this.uuid;
    const overlays = this.#stacked;
    return [
      overlays.length > 0 && new OverlayStack({id: 'Overlays', overlays, images}),
      renderContents(this.#contents, {
        images,
        pointRadius,
        labels,
        collisionGroup,
        filter,
        visible: true
      })
    ];
  }

  override dispose(): void {
    this.#images?.images.dispose();
    this.#images = this.#contents = null;
    super.dispose();
  }

  #imagesOf(file: GeoFile): FileImages {
    if (this.#images?.features === file.features) return this.#images.images;
    this.#images?.images.dispose();
    const images = new FileImages(file, broken => {
      this.invalidate();
      if (broken.length === 0) return;
      this.#contents = null;
      this.reportError(`icons that are no pictures are drawn as dots: ${describeValue(broken)}`);
    });
    this.#images = {features: file.features, images};
    return images;
  }

  #sort(file: GeoFile, images: FileImages): Contents {
    const {absoluteHeights} = this.props;
    const contents = Contents.of(file);
    const lookOf = lookReader(this.props);
    file.features.forEach((feature, index) => {
      const {placemark} = feature;
      const look = lookOf(feature);
      const batch = contents.batchFor(placemark);
      const part: PartMaker = (shape, height = 0) =>
        this.getSubLayerRow({shape, look, feature, batch, height}, feature, index);
      const hasIcon = images.hasIcon(placemark?.style);
      batch.add(feature, part, {absoluteHeights, hasIcon});
    });
    const isStacked = crossesFolders(file.overlays);
    this.#stacked = [];
    for (const overlay of file.overlays.toSorted((a, b) => a.drawOrder - b.drawOrder)) {
      const batch = contents.batchFor(overlay);
      const isShown = batch === contents.batchFor({...overlay, visible: true});
      (isStacked && isShown ? this.#stacked : batch.overlays).push(overlay);
    }
    shareSmallFolders(contents);
    return contents;
  }
}

function renderContents(
  {shown, hidden, folders, isShared}: Contents,
  setting: Setting
): (AnyLayer | LayerGroup)[] {
  const own = (create: typeof markLayers): AnyLayer[] => [
    ...(isShared ? [] : create(shown, setting)),
    ...(hidden === shown ? [] : create(hidden, {...setting, visible: false}))
  ];
  const groups = folders.flatMap(({name, visible, contents}) => {
    const group = new LayerGroup({id: name, visible});
    for (const child of renderContents(contents, setting)) group.add(child);
    if (contents.isShared) group.rowGroup = contents.shown;
    const {run} = contents;
    if (!run) return group;
    const shared = {...setting, isShared: true};
    return [group, ...groundLayers(run, shared), ...markLayers(run, shared)];
  });
  return [...own(groundLayers), ...groups, ...own(markLayers)];
}
