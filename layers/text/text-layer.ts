import {
  ColorColumn,
  colorUniform,
  NumberColumn,
  ValueColumn,
  type LayerShader,
  type Reach,
  type RowChoice,
  type Shape,
  type Tessellation,
  type TypedColumns,
  type Uniforms
} from '../../src/index.ts';
import type {Box} from '../symbol/sprite-table.ts';
import {symbolColumns, SymbolLayer} from '../symbol/symbol-layer.ts';
import {LabelSet} from './label-set.ts';
import {LayerGlyphs} from './layer-glyphs.ts';
import {ANCHORS, BASELINES} from './text-layout.ts';
import {readStyle, TEXT_DEFAULTS, type TextLayerProps, type TextStyle} from './text-props.ts';
import * as glsl from './text-shader.ts';
import {WebFonts} from './web-fonts.ts';

/** How far accents, tails and outlines may reach out of a label's box, in font sizes. */
const OVERHANG = 1;

const box: [number, number, number, number] = [0, 0, 0, 0];

function choiceColumn<Name extends string>(choices: Record<Name, number>): ValueColumn<Name> {
  const names = Object.keys(choices);
  return new ValueColumn(`one of ${names.join(', ')}`, name => names.includes(name as string));
}

/** A label for each row, in any script that the browser can draw. */
export class TextLayer<Row = unknown> extends SymbolLayer<Row, TextLayerProps<Row>> {
  static override layerName = 'TextLayer';
  static override defaultProps: object = TEXT_DEFAULTS;

  protected readonly columns = {
    ...symbolColumns(),
    getText: new ValueColumn<string | number>(
      'a string or a number',
      text => typeof text === 'string' || Number.isFinite(text)
    ),
    getTextAnchor: choiceColumn(ANCHORS),
    getAlignmentBaseline: choiceColumn(BASELINES),
    getBackgroundColor: new ColorColumn(),
    getBorderColor: new ColorColumn(),
    getBorderWidth: new NumberColumn()
  };

  readonly #labels = new LabelSet();
  readonly #glyphs = new LayerGlyphs();
  readonly #webFonts = new WebFonts({
    onLoad: () => this.invalidate('fontFamily'),
    onError: (problem, cause) => this.reportError(problem, cause)
  });
  #style!: TextStyle;

  protected override readonly tessellation: Tessellation = {
    // prettier-ignore
    inputs: [
      'getText', 'getTextAnchor', 'getAlignmentBaseline',
      'fontFamily', 'fontWeight', 'lineHeight', 'maxWidth', 'wordBreak', 'outlineWidth'
    ],
    columns: {pieceOf: this.#labels.pieces},
    start: () => {
      this.#labels.start(this.#style);
      this.#glyphs.release();
    },
    estimate: row =>
      1 + String(this.columns.getText.at(row)).length * (this.#style.hasOutline ? 2 : 1),
    build: (row, add) => {
      const {getText, getTextAnchor, getAlignmentBaseline} = this.columns;
      const shares = [ANCHORS[getTextAnchor.at(row)], BASELINES[getAlignmentBaseline.at(row)]];
      this.#labels.build(row, String(getText.at(row)), shares, add);
      return undefined;
    }
  };

  /** False while data, or a web font of the page's that the labels use, is on its way. */
  override get isLoaded(): boolean {
    return super.isLoaded && !this.#webFonts.isLoading;
  }

  override dispose(): void {
    super.dispose();
    this.#glyphs.dispose();
  }

  protected override onChange(): void {
    super.onChange();
    this.#style = readStyle(this.props);
  }

  protected override onUpdate(): void {
    this.#webFonts.check(this.#labels.font, this.#labels.glyphs);
  }

  protected getShader(): LayerShader {
    const {billboard, background} = this.props;
    const {hasPictures} = this.#labels;
    return {
      ...glsl,
      flat: !billboard,
      defines: {BILLBOARD: billboard, BACKGROUND: background, PICTURES: hasPictures}
    };
  }

  protected override getUniforms(): Uniforms {
    const {outlineWidth, outlineColor, backgroundBorderRadius} = this.props;
    return {
      ...this.#glyphs.uniforms,
      sizeRule: this.sizeRule.uniform,
      padding: this.#style.padding,
      borderRadius: backgroundBorderRadius,
      outlineWidth,
      outlineColor: colorUniform(outlineColor, 'outlineColor')
    };
  }

  protected getReach(): Reach {
    return this.reachOf(this.#labels.radius + OVERHANG, Math.hypot(...this.#style.padding));
  }

  protected getShape(shape: Shape, row: number, element: number): void {
    const own = this.#labels.isBox(element) && this.boxOf(shape, row, 0);
    if (own) this.drawBox(shape, row, own);
  }

  /** Also draws the glyphs that the view needs: only now are those, and their size, known. */
  protected override chooseRows(choice: RowChoice): number[] | null {
    const copies = choice.together.filter(({layer}) => layer === this);
    if (choice === copies[0]) this.#drawGlyphs(copies);
    return this.#hasCollisions ? this.placeRows(choice) : null;
  }

  /** `copies` are the layer's choices in one view, on each copy of the world. */
  #drawGlyphs(copies: RowChoice[]): void {
    const [{view, renderer, pixelRatio}] = copies;
    if (!renderer) return;
    const labels = this.#labels;
    const rows = this.#hasCollisions && copies.flatMap(copy => this.placeRows(copy));
    const glyphs = rows
      ? labels.glyphsOf(rows.map(row => String(this.columns.getText.at(row))))
      : labels.glyphs;
    const size = this.largestSize(pixelRatio);
    if (this.#glyphs.require({view, renderer, size}, labels.font, glyphs)) this.invalidate();
  }

  /** @internal */
  protected override get choiceGroup(): string | null {
    return this.props.collisionEnabled === false ? null : super.choiceGroup;
  }

  get #hasCollisions(): boolean {
    const {collisionEnabled, collisionGroup, getCollisionPriority, data} = this.props;
    const column = (data as Partial<TypedColumns> | null)?.attributes?.getCollisionPriority;
    return (
      collisionEnabled ??
      (collisionGroup !== null || getCollisionPriority !== 0 || column !== undefined)
    );
  }

  /** @internal */
  protected override boxOf(shape: Shape, row: number, margin: number): Box | null {
    if (Number.isNaN(this.#labels.boxes[4 * row])) return null;
    const size = this.sizeOf(shape, row);
    const {padding} = this.#style;
    for (let side = 0; side < 4; side++) {
      const outward = side < 2 ? -1 : 1;
      box[side] = this.#labels.boxes[4 * row + side] * size + outward * (padding[side] + margin);
    }
    return box;
  }
}
