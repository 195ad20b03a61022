import {
  BaseWidget,
  describeValue,
  type Pixel,
  type WidgetMount,
  type WidgetProps
} from '../../src/index.ts';
import {createButton, labelButton} from '../dom/button.ts';
import {create, setAttributes, setText} from '../dom/elements.ts';
import {createIcon} from '../dom/icons.ts';
import {PARTS} from '../dom/parts.ts';
import {SHEET, Sheet} from '../dom/sheet.ts';
import {checkUnit} from '../map/units.ts';
import {pixelOf, pixelsInView} from '../map/views.ts';
import {MEASURE, MeasureFigure} from './measure-figure.ts';
import {MeasureInput} from './measure-input.ts';
import {
  formatMeasurement,
  measure,
  type Measurement,
  type MeasureMode,
  type Point
} from './measurement.ts';

export interface MeasureWidgetProps extends WidgetProps {
  /** The tools that it has buttons for. Default: `['length', 'area']`. */
  modes?: readonly MeasureMode[];
  /** Default: `'metric'`. */
  unit?: 'metric' | 'imperial' | 'nautical';
  /** Called when a shape is finished, and with null when that is cleared. Default: null. */
  onMeasure?: ((measurement: Measurement | null) => void) | null;
  /** Default: `'Measure'`. */
  label?: string;
  /** Default: `'Measure a distance'`. */
  lengthLabel?: string;
  /** Default: `'Measure an area'`. */
  areaLabel?: string;
  /** Default: `'Clear measurement'`. */
  clearLabel?: string;
  /** Tells how to measure by keys. Default: a sentence in English. */
  keysLabel?: string;
}

const DEFAULTS = {
  id: 'measure',
  placement: 'top-left',
  modes: ['length', 'area'],
  unit: 'metric',
  onMeasure: null,
  label: 'Measure',
  lengthLabel: 'Measure a distance',
  areaLabel: 'Measure an area',
  clearLabel: 'Clear measurement',
  keysLabel: 'Arrows move, Space sets a point, Backspace undoes, Enter finishes, Escape cancels'
} as const;

const LEAST_CORNERS = {length: 2, area: 3};

/** Measures the geodesic length of a line or the area of a polygon, drawn by pointer or keys. */
export class MeasureWidget extends BaseWidget<MeasureWidgetProps> {
  /** The shape that is being drawn, while a tool is out. */
  #draft: {mode: MeasureMode; positions: Point[]} | null = null;
  #measurement: Measurement | null = null;

  constructor(props?: MeasureWidgetProps) {
    super(DEFAULTS, props);
  }

  /** The finished shape that it shows, or null. */
  get measurement(): Measurement | null {
    return this.#measurement;
  }

  /** Drops the shape, finished or not. */
  clear(): void {
    this.#set(null);
  }

  onViewportChange(): void {
    this.render();
  }

  override onRemove(): void {
    super.onRemove();
    this.#draft = this.#measurement = null;
  }

  protected override checkProps({modes, unit}: Required<MeasureWidgetProps>): void {
    checkUnit('MeasureWidget', unit);
    if (Array.isArray(modes) && modes.every(mode => mode === 'length' || mode === 'area')) return;
    throw new RangeError(
      `MeasureWidget: modes may hold length and area, not ${describeValue(modes)}`
    );
  }

  protected override onPropsChange(): void {
    if (this.#draft && !this.props.modes.includes(this.#draft.mode)) this.#draft = null;
  }

  protected build(mount: WidgetMount): () => void {
    this.addStyles('strata-measure strata-card strata-toolbar', PARTS, SHEET, MEASURE);
    const {viewer, element, signal} = mount;
    const canvas = viewer.renderer.domElement;
    const figure = new MeasureFigure();
    const sheet = new Sheet(canvas, figure.element);
    const input = new MeasureInput(mount, sheet, {
      isActive: () => this.#draft !== null,
      add: (pixel, reach) => this.#add(pixel, reach),
      undo: () => {
        this.#draft?.positions.pop();
        this.render();
      },
      finish: () => this.#finish(),
      cancel: () => this.clear(),
      aim: () => this.requestRender()
    });
    const tool = (mode: MeasureMode): HTMLElement =>
      createButton(createIcon(mode), ({detail}) => {
        if (this.#draft?.mode === mode) return this.#finish();
        this.clear();
        this.#draft = {mode, positions: []};
        // A click that a key has made has no count.
        if (detail === 0 && this.viewport) sheet.moveCursor(this.viewport);
        this.render();
        sheet.element.focus({preventScroll: true});
      });
    const tools = {length: tool('length'), area: tool('area')};
    const clear = createButton(createIcon('close'), () => this.clear());
    const spoken = create('span', 'spoken', {role: 'status'});
    sheet.element.append(figure.tag);
    element.append(tools.length, tools.area, clear, sheet.element, spoken);
    signal.addEventListener('abort', () => canvas.classList.remove('strata-measuring'));

    let lastMode: MeasureMode = 'length';
    return () => {
      const {props, viewport} = this;
      const {plane} = viewer.map;
      const draft = this.#draft;
      const shape = draft ?? this.#measurement;
      const {mode, positions} = shape ?? {mode: lastMode, positions: []};
      lastMode = mode;
      setAttributes(element, {role: 'group', 'aria-label': props.label});
      for (const name of ['length', 'area'] as const) {
        labelButton(tools[name], props[`${name}Label`]);
        setAttributes(tools[name], {'aria-pressed': name === draft?.mode});
        tools[name].hidden = !props.modes.includes(name);
      }
      labelButton(clear, props.clearLabel, shape !== null);
      canvas.classList.toggle('strata-measuring', draft !== null);
      input.watch(viewport);
      if (!draft) sheet.cursor = null;
      if (!draft && sheet.element.matches(':focus')) tools[mode].focus();
      sheet.label(props[`${mode}Label`], props.keysLabel);
      sheet.element.hidden = !shape;
      sheet.element.inert = !draft;

      const textOf = (points: readonly Point[]): string =>
        points.length < LEAST_CORNERS[mode]
          ? ''
          : formatMeasurement(measure({mode, positions: points}, plane), props.unit, plane);
      setText(spoken, textOf(positions));
      if (!shape || !viewport) return;
      const next = draft && input.target && this.#placeAt(input.target);
      const shown = next ? [...positions, next] : positions;
      figure.draw({mode, positions: shown}, viewport);
      figure.label(textOf(shown), shown, viewport, sheet.paint());
    };
  }

  /** Null for the sky, and off the edge of the world. */
  #placeAt(pixel: Pixel): Point | null {
    const {viewport} = this;
    const position = viewport?.unproject(pixel);
    return viewport && position && pixelOf(position, viewport) ? position : null;
  }

  /** The last corner once more, as in a double click, finishes the shape. So does a polygon's first. */
  #add(pixel: Pixel, reach: number): void {
    const {viewport} = this;
    if (!this.#draft || !viewport) return;
    const {mode, positions} = this.#draft;
    const ends = [...positions.slice(-1), ...(mode === 'area' ? positions.slice(0, 1) : [])];
    const isEnd = ends
      .flatMap(end => pixelsInView(end, viewport))
      .some(([x, y]) => Math.hypot(x - pixel[0], y - pixel[1]) <= reach + 0.5);
    const position = this.#placeAt(pixel);
    if (isEnd && positions.length >= LEAST_CORNERS[mode]) return this.#finish();
    if (!isEnd && position) positions.push(position);
    this.render();
  }

  #finish(): void {
    if (!this.#draft || !this.mount) return;
    const {mode, positions} = this.#draft;
    const isWhole = positions.length >= LEAST_CORNERS[mode];
    this.#set(isWhole ? measure(this.#draft, this.mount.viewer.map.plane) : null);
  }

  #set(measurement: Measurement | null): void {
    const isNew = measurement !== this.#measurement;
    this.#draft = null;
    this.#measurement = measurement;
    this.render();
    if (isNew) this.props.onMeasure?.(measurement);
  }
}
