import {
  describeValue,
  ValueColumn,
  VectorColumn,
  type Accessor,
  type LayerShader,
  type Reach,
  type RowChoice,
  type Shape,
  type Tessellation,
  type Uniforms,
  type Viewport
} from '../../src/index.ts';
import {
  ImageProp,
  imageUniforms,
  type ImageSource,
  type TextureParameters
} from '../image/image-prop.ts';
import {fetchBlob, nameOfUrl} from '../image/load-image.ts';
import {LoadedProp, type LoadListener} from '../image/loaded-prop.ts';
import {PendingProps} from '../image/pending-props.ts';
import type {Box} from '../symbol/sprite-table.ts';
import {symbolColumns, SymbolLayer, type SymbolLayerProps} from '../symbol/symbol-layer.ts';
import {IconImages} from './icon-images.ts';
import {IconSet, type IconDefinition, type IconMapping} from './icon-set.ts';
import * as glsl from './icon-shader.ts';

export interface IconLayerProps<Row = unknown> extends SymbolLayerProps<Row> {
  /** With an `iconAtlas`, a name in `iconMapping`; without, a URL or `{url, …}`. Default: the row's `icon`. */
  getIcon?: Accessor<Row, string | number | IconDefinition>;
  /** One image with all icons in it. Default: null. */
  iconAtlas?: ImageSource | null;
  /** Where each icon is in `iconAtlas`, or the URL of that as JSON. Default: null. */
  iconMapping?: IconMapping | string | URL | null;
  /** The side of an icon that `getSize` gives. Default: `'height'`. */
  sizeBasis?: 'height' | 'width';
  /** Pixels of the image with less alpha are not drawn, and the GPU does not pick them. Default: 0.05. */
  alphaCutoff?: number;
  /** For an `iconAtlas` that is no `Texture`. Default: null. */
  textureParameters?: TextureParameters | null;
}

/** An image for each row, from an atlas or from a URL. */
export class IconLayer<Row = unknown> extends SymbolLayer<Row, IconLayerProps<Row>> {
  static override layerName = 'IconLayer';
  static override defaultProps: object = {
    getIcon: row => row.icon,
    getSize: 1,
    iconAtlas: null,
    iconMapping: null,
    sizeBasis: 'height',
    alphaCutoff: 0.05,
    textureParameters: null
  } satisfies IconLayerProps<{icon: string}>;

  protected readonly columns = {
    ...symbolColumns(),
    getIcon: new ValueColumn('a name, a URL or {url}', icon => icon !== null && icon !== undefined)
  };

  /** The id of each element's sprite, and whether it is a mask. */
  readonly #iconOf = new VectorColumn(2);
  readonly #listener: LoadListener = {
    onLoad: () => {
      this.#areIconsStale = true;
      this.invalidate();
    },
    onError: (problem, cause) => this.reportError(problem, cause)
  };
  readonly #atlas = new ImageProp('iconAtlas', this.#listener);
  readonly #mapping = new LoadedProp<IconMapping>('iconMapping', {
    ...this.#listener,
    onLoad: () => this.invalidate('iconMapping')
  });
  readonly #images = new IconImages(this.#listener);
  readonly #icons = new IconSet(this.#images);
  readonly #pending = new PendingProps(this, [
    'data',
    'getIcon',
    'iconAtlas',
    'iconMapping',
    'updateTriggers'
  ]);
  #idOfRow: number[] = [];
  #hasAtlas = false;
  #areIconsStale = true;

  protected override readonly tessellation: Tessellation = {
    inputs: ['getIcon', 'iconAtlas', 'iconMapping', 'sizeBasis'],
    columns: {iconOf: this.#iconOf},
    start: () => {
      this.#icons.clear();
      this.#idOfRow = [];
      this.#areIconsStale = true;
    },
    build: (row, add) => {
      const id = this.#idOf(this.columns.getIcon.at(row));
      this.#idOfRow[row] = typeof id === 'string' ? -1 : id;
      if (typeof id === 'string') return id;
      this.#areIconsStale ||= id >= this.#icons.boxes.length;
      this.#iconOf.set(add(), [id, Number(this.#icons.isMask(id))]);
      return undefined;
    }
  };

  /** False while data or images are on their way. */
  override get isLoaded(): boolean {
    return super.isLoaded && !this.#pending.isPending && !this.awaitsImages;
  }

  /** @internal */
  get awaitsImages(): boolean {
    return [this.#atlas, this.#mapping, this.#images].some(part => part.isLoading);
  }

  override dispose(): void {
    super.dispose();
    this.#pending.markSeen();
    this.#mapping.clear();
    for (const part of [this.#atlas, this.#images, this.#icons.table]) part.dispose();
  }

  protected override onChange(): void {
    this.#pending.markSeen();
    super.onChange();
    const {iconAtlas, iconMapping, textureParameters, sizeBasis} = this.props;
    if (!['height', 'width'].includes(sizeBasis)) {
      throw new TypeError(`sizeBasis must be 'height' or 'width', not ${describeValue(sizeBasis)}`);
    }
    this.#hasAtlas = Boolean(iconAtlas);
    if (iconAtlas && !iconMapping) throw new TypeError('iconAtlas needs an iconMapping');
    this.#atlas.set(iconAtlas, textureParameters);
    this.#mapping.set(iconMapping, readMapping);
    // An old atlas does not go with a new mapping.
    this.#atlas.dropOutdated();
    this.#mapping.dropOutdated();
  }

  protected override onUpdate({pixelRatio}: Viewport): void {
    if (this.#images.sharpen(this.largestSize(pixelRatio))) this.#listener.onLoad();
  }

  protected override get isBlank(): boolean {
    return this.#hasAtlas && !this.#atlas.isReady;
  }

  protected getShader(): LayerShader {
    return {...glsl, flat: !this.props.billboard, defines: {BILLBOARD: this.props.billboard}};
  }

  protected override getUniforms(): Uniforms {
    return {
      ...(this.#hasAtlas ? this.#atlas.uniforms : imageUniforms(this.#images.atlas.texture, true)),
      sprites: this.#currentIcons().table.texture,
      sizeRule: this.sizeRule.uniform,
      alphaCutoff: this.props.alphaCutoff
    };
  }

  protected getReach(): Reach {
    return this.reachOf(this.#currentIcons().radius);
  }

  protected override isDrawn(_row: number, element: number): boolean {
    return this.#icons.boxes[this.#iconOf.at(element, 0)] !== null;
  }

  protected getShape(shape: Shape, row: number, _element: number): void {
    const box = this.boxOf(shape, row, 0);
    if (box) this.drawBox(shape, row, box);
  }

  protected override chooseRows(choice: RowChoice): readonly number[] | null {
    return this.choiceGroup === null ? null : this.placeRows(choice);
  }

  /** @internal A subclass may choose rows of its own. */
  protected override get choosesRows(): boolean {
    return this.choiceGroup !== null || this.chooseRows !== IconLayer.prototype.chooseRows;
  }

  /** @internal */
  protected override boxOf(shape: Shape, row: number, margin: number): Box | null {
    const box = this.#icons.boxes[this.#idOfRow[row]];
    if (!box) return null;
    const size = this.sizeOf(shape, row);
    return [
      box[0] * size - margin,
      box[1] * size - margin,
      box[2] * size + margin,
      box[3] * size + margin
    ];
  }

  #idOf(icon: unknown): number | string {
    const mapping = this.#mapping.value;
    if (this.#hasAtlas) return mapping ? this.#icons.named(icon, mapping) : this.#icons.blank();
    // Names wait for an atlas that is still to be given, and are not taken for URLs.
    const isName = typeof icon !== 'object' && (this.#mapping.isLoading || mapping !== null);
    return isName ? this.#icons.blank() : this.#icons.fetched(icon);
  }

  #currentIcons(): IconSet {
    if (this.#areIconsStale) this.#icons.update(this.props.sizeBasis);
    this.#areIconsStale = false;
    return this.#icons;
  }
}

function readMapping(source: unknown, signal: AbortSignal): IconMapping | Promise<IconMapping> {
  if (typeof source === 'object') return source as IconMapping;
  if (typeof source !== 'string') {
    throw new TypeError(`iconMapping must be an object or a URL, not ${describeValue(source)}`);
  }
  return fetchBlob(source, signal).then(async blob => {
    try {
      return {...(JSON.parse(await blob.text()) as IconMapping)};
    } catch (cause) {
      throw new Error(`${nameOfUrl(source)} is not JSON`, {cause});
    }
  });
}
