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
  type Uniforms,
  type Viewport
} from '../../src/index.ts';
import type {Box} from '../symbol/sprite-table.ts';
import {symbolColumns, SymbolLayer} from '../symbol/symbol-layer.ts';
import {CollisionGrid} from './collision-grid.ts';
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
    getBorderWidth: new NumberColumn(),
    getCollisionPriority: new ValueColumn<number>(
      'a number',
      priority => typeof priority === 'number' && !Number.isNaN(priority)
    )
  };

  readonly #labels = new LabelSet();
  readonly #glyphs = new LayerGlyphs();
  readonly #webFonts = new WebFonts({
    onLoad: () => this.invalidate('fontFamily'),
    onError: (problem, cause) => this.reportError(problem, cause)
  });
  #style!: TextStyle;
  /** Rows by falling priority, as they were last sorted. */
  #order: number[] = [];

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

  protected override onUpdate({renderer, pixelRatio}: Viewport): void {
    const {font, glyphs} = this.#labels;
    this.#webFonts.check(font, glyphs);
    if (this.#glyphs.use(renderer, font, this.largestSize(pixelRatio))) this.invalidate();
  }

  protected getShader(): LayerShader {
    const {billboard, background} = this.props;
    const {hasPictures} = this.#labels;
    return {
      ...glsl,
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
    if (this.#labels.isBox(element)) this.drawBox(shape, row, this.#boxOf(shape, row, 0));
  }

  /** Also draws the glyphs that the view needs: only now are those known. */
  protected override chooseRows(choice: RowChoice): number[] | null {
    const {getText} = this.columns;
    const labels = this.#labels;
    const rows = this.#hasCollisions ? this.#place(choice) : null;
    const glyphs = rows && labels.glyphsOf(rows.map(row => String(getText.at(row))));
    if (this.#glyphs.require(choice.view, labels.font, glyphs ?? labels.glyphs)) this.invalidate();
    return rows;
  }

  get #hasCollisions(): boolean {
    const {collisionEnabled, getCollisionPriority, data} = this.props;
    const column = (data as Partial<TypedColumns> | null)?.attributes?.getCollisionPriority;
    return collisionEnabled ?? (getCollisionPriority !== 0 || column !== undefined);
  }

  /** The rows that find room, when the higher priorities take theirs first. */
  #place(choice: RowChoice): number[] {
    const {shape} = choice;
    const grid = new CollisionGrid(choice.rect);
    const margin = this.props.collisionPadding;
    const placed = this.#byPriority(choice.rowCount).filter(row => {
      if (!choice.isShown(row) || Number.isNaN(this.#labels.boxes[4 * row])) return false;
      const corners = this.projectBox(shape, row, this.#boxOf(shape, row, margin));
      return corners !== null && grid.claim(corners);
    });
    return placed.sort((a, b) => a - b);
  }

  #byPriority(count: number): number[] {
    const priorities = this.columns.getCollisionPriority;
    const compare = (a: number, b: number): number =>
      (priorities.at(b) ?? 0) - (priorities.at(a) ?? 0) || a - b;
    if (this.#order.length !== count) this.#order = Array.from({length: count}, (_, row) => row);
    const order = this.#order;
    const isSorted = order.every((row, at) => at === 0 || compare(order[at - 1], row) < 0);
    return isSorted ? order : order.sort(compare);
  }

  /** A label's box in pixels, until the next call. */
  #boxOf(shape: Shape, row: number, margin: number): Box {
    const size = this.sizeOf(shape, row);
    const {padding} = this.#style;
    for (let side = 0; side < 4; side++) {
      const outward = side < 2 ? -1 : 1;
      box[side] = this.#labels.boxes[4 * row + side] * size + outward * (padding[side] + margin);
    }
    return box;
  }
}
