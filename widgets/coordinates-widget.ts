import {
  BaseWidget,
  canvasPoint,
  describeValue,
  type Pixel,
  type Viewport,
  type WidgetMount,
  type WidgetProps
} from '../src/index.ts';
import {setAttributes, setText} from './dom/elements.ts';
import {centerOf, viewportAt} from './map/views.ts';

export interface CoordinatesWidgetProps extends WidgetProps {
  /** Degrees with decimals, or with minutes and seconds, or a text of your own. Default: `'decimal'`. */
  format?: 'decimal' | 'dms' | ((position: [longitude: number, latitude: number]) => string);
  /** Decimals of the degrees or seconds. Default: null, for as many as tell one pixel from the next. */
  digits?: number | null;
  /** Default: `'Coordinates'`. */
  label?: string;
}

const DEFAULTS = {
  id: 'coordinates',
  placement: 'bottom-left',
  format: 'decimal',
  digits: null,
  label: 'Coordinates'
} as const;

const MAX_DIGITS = 12;

const CSS = /* css */ `
:where(.strata-coordinates) {
  flex: none;
  padding: 3px 8px;
  font-size: 11px;
  font-variant-numeric: tabular-nums;
  direction: ltr;
}
`;

/** The place under the mouse or, while that is not over the map, at the centre of the view. */
export class CoordinatesWidget extends BaseWidget<CoordinatesWidgetProps> {
  constructor(props?: CoordinatesWidgetProps) {
    super(DEFAULTS, props);
  }

  onViewportChange(): void {
    this.render();
  }

  protected override checkProps({format, digits}: Required<CoordinatesWidgetProps>): void {
    if (format !== 'decimal' && format !== 'dms' && typeof format !== 'function') {
      const problem = `format must be decimal, dms or a function, not ${describeValue(format)}`;
      throw new RangeError(`CoordinatesWidget: ${problem}`);
    }
    if (digits !== null && !(Number.isInteger(digits) && digits >= 0 && digits <= MAX_DIGITS)) {
      const problem = `digits must be a whole number from 0 to ${MAX_DIGITS}`;
      throw new RangeError(`CoordinatesWidget: ${problem}, not ${describeValue(digits)}`);
    }
  }

  protected build({viewer, element, signal}: WidgetMount): () => void {
    this.addStyles('strata-coordinates strata-card', CSS);
    const canvas = viewer.renderer.domElement;
    let pointer: Pixel | null = null;
    // With `onHover` in place of these, each move would cost a pick.
    const follow = (event: PointerEvent): void => {
      const isOver = event.type === 'pointermove' && event.pointerType !== 'touch';
      pointer = isOver ? canvasPoint(canvas, event) : null;
      this.requestRender();
    };
    // An embedded canvas may not have its parent yet.
    for (const target of new Set([canvas, viewer.element])) {
      target.addEventListener('pointermove', follow, {signal});
      target.addEventListener('pointerleave', follow, {signal});
    }
    return () => {
      const hovered = pointer && viewportAt(viewer, this.viewId, pointer);
      const view = hovered ?? this.viewport;
      const position = view?.unproject((hovered && pointer) ?? centerOf(view));
      setAttributes(element, {role: 'note', 'aria-label': this.props.label});
      setText(element, (view && position && this.#textOf(position, view)) ?? '–');
    };
  }

  /** Null off the edge of the world. */
  #textOf([x, y]: [number, number], {map: {plane}, zoom}: Viewport): string | null {
    const {format, digits} = this.props;
    const {geographic} = plane;
    if (geographic && !(Math.abs(y) <= plane.maxLatitude)) return null;
    const east = geographic && Math.abs(x) > 180 ? x - 360 * Math.round(x / 360) : x;
    if (typeof format === 'function') return format([east, y]);

    const hasSeconds = geographic && format === 'dms';
    const pixel = (geographic ? 360 : plane.worldSize) / (512 * 2 ** zoom);
    const needed = Math.ceil(-Math.log10(hasSeconds ? pixel * 3600 : pixel));
    const decimals = digits ?? Math.min(Math.max(needed, 0), MAX_DIGITS);
    if (!geographic) return `${x.toFixed(decimals)}, ${y.toFixed(decimals)}`;
    const write = (degrees: number): string =>
      hasSeconds ? withSeconds(degrees, decimals) : `${degrees.toFixed(decimals)}°`;
    return `${write(Math.abs(y))} ${y < 0 ? 'S' : 'N'}, ${write(Math.abs(east))} ${east < 0 ? 'W' : 'E'}`;
  }
}

function withSeconds(degrees: number, decimals: number): string {
  // Rounded first, so that 59.96 seconds carry into the minutes.
  const total = Number((degrees * 3600).toFixed(decimals));
  const minutes = String(Math.floor(total / 60) % 60).padStart(2, '0');
  const seconds = (total % 60).toFixed(decimals).replace(/^\d\b/, '0$&');
  return `${Math.floor(total / 3600)}°${minutes}′${seconds}″`;
}
