import {BaseWidget, type Viewport, type WidgetMount, type WidgetProps} from '../src/index.ts';
import {create, setAttributes, setText} from './dom/elements.ts';
import {PARTS} from './dom/parts.ts';
import {checkUnit, LENGTHS, unitFor} from './map/units.ts';

export interface ScaleWidgetProps extends WidgetProps {
  /** Default: `'Scale'`. */
  label?: string;
  /** Default: `'metric'`. */
  unit?: 'metric' | 'imperial' | 'nautical';
  /** The longest that the bar gets, in pixels. Default: 100. */
  maxWidth?: number;
}

const DEFAULTS = {
  id: 'scale',
  placement: 'bottom-left',
  label: 'Scale',
  unit: 'metric',
  maxWidth: 100
} as const;

const CSS = /* css */ `
:where(.strata-scale) { flex: none; padding: 3px 8px 6px; font-size: 11px; white-space: nowrap; }
.strata-scale-bar { height: 5px; border: 1.5px solid; border-top: 0; }
`;

/** A bar of a round length, true from left to right at the centre of the view. */
export class ScaleWidget extends BaseWidget<ScaleWidgetProps> {
  constructor(props?: ScaleWidgetProps) {
    super(DEFAULTS, props);
  }

  onViewportChange(): void {
    this.render();
  }

  protected override checkProps({unit}: Required<ScaleWidgetProps>): void {
    checkUnit('ScaleWidget', unit);
  }

  protected build(mount: WidgetMount): () => void {
    this.addStyles('strata-scale strata-card', PARTS, CSS);
    const {element} = mount;
    const text = create('div', '');
    const bar = create('div', 'scale-bar');
    element.append(text, bar);
    return () => {
      const {label, unit, maxWidth} = this.props;
      const most = this.viewport ? metersPerPixel(this.viewport) * maxWidth : NaN;
      element.hidden = !(most > 0 && most < Infinity);
      if (element.hidden) return;
      const [name, meters] = unitFor(most, LENGTHS[unit]);
      const count = roundDown(most / meters);
      setText(text, `${count.toLocaleString(undefined, {maximumSignificantDigits: 1})} ${name}`);
      setAttributes(element, {role: 'img', 'aria-label': `${label}: ${text.textContent}`});
      bar.style.width = `${(maxWidth * count * meters) / most}px`;
    };
  }
}

/** Down to 1, 2 or 5 times a power of ten. */
function roundDown(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find(step => step * power <= value) ?? 1);
}

const WGS84_RADIUS = 6378137;
const WGS84_ECCENTRICITY_SQUARED = 0.00669437999014;
const RADIANS = Math.PI / 180;

/** On the ellipsoid, or in the units of a map that is not geographic. NaN for the sky. */
function metersPerPixel(viewport: Viewport): number {
  const [x, y] = [viewport.x + viewport.width / 2, viewport.y + viewport.height / 2];
  const [left, right] = [x - 0.5, x + 0.5].map(side => viewport.unproject([side, y]));
  if (!left || !right) return NaN;
  const [east, north] = [right[0] - left[0], right[1] - left[1]];
  if (!viewport.map.plane.geographic) return Math.hypot(east, north);

  const latitude = ((left[1] + right[1]) / 2) * RADIANS;
  const squeeze = 1 - WGS84_ECCENTRICITY_SQUARED * Math.sin(latitude) ** 2;
  const alongParallel = Math.cos(latitude) * (east - 360 * Math.round(east / 360));
  const alongMeridian = ((1 - WGS84_ECCENTRICITY_SQUARED) / squeeze) * north;
  return (WGS84_RADIUS / Math.sqrt(squeeze)) * Math.hypot(alongParallel, alongMeridian) * RADIANS;
}
