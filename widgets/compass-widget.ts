import {MathUtils, Matrix4, Vector3} from 'three';
import {BaseWidget, type Viewport, type WidgetMount, type WidgetProps} from '../src/index.ts';
import {createButton, labelButton} from './dom/button.ts';
import {createSvg} from './dom/elements.ts';
import {PARTS} from './dom/parts.ts';

export interface CompassWidgetProps extends WidgetProps {
  /** Default: `'Reset bearing and pitch'`. */
  label?: string;
  /** In milliseconds. Default: 200. */
  transitionDuration?: number;
  /** Called at each press. Over an embedded viewport, move your camera in it. Default: null. */
  onReset?: ((change: {viewId: string; bearing: number; pitch: number}) => void) | null;
}

const DEFAULTS = {
  id: 'compass',
  placement: 'top-left',
  label: 'Reset bearing and pitch',
  transitionDuration: 200,
  onReset: null
} as const;

const CSS = /* css */ `
.strata-compass .strata-button { opacity: 1; }
.strata-needle { width: 22px; height: 22px; fill: var(--_muted); }
.strata-needle :first-child { fill: var(--strata-north, #e5484d); }
`;

/** The needle leans by this share of the pitch, so that it can still be read near the horizon. */
const LEAN = 0.7;

/** A needle that points north. A press turns the map north up or, if it is, looks straight down. */
export class CompassWidget extends BaseWidget<CompassWidgetProps> {
  constructor(props?: CompassWidgetProps) {
    super(DEFAULTS, props);
  }

  onViewportChange(): void {
    this.render();
  }

  protected build(mount: WidgetMount): () => void {
    this.addStyles('strata-compass strata-card strata-toolbar', PARTS, CSS);
    const needle = createSvg(
      'svg',
      {class: 'strata-needle', viewBox: '0 0 20 20', 'aria-hidden': true},
      createSvg('path', {d: 'M10 1l3.6 9H6.4z'}),
      createSvg('path', {d: 'M10 19l3.6-9H6.4z'})
    );
    const button = createButton(needle, () => this.#reset());
    mount.element.append(button);
    return () => {
      const {viewport, props} = this;
      labelButton(button, props.label, 'easeTo' in mount.viewer || props.onReset !== null);
      if (!viewport) return;
      const {bearing, pitch} = anglesOf(viewport);
      needle.style.transform = `rotateX(${Math.min(pitch, 90) * LEAN}deg) rotate(${-bearing}deg)`;
    };
  }

  #reset(): void {
    const {viewport, props} = this;
    if (!viewport) return;
    const {bearing, pitch} = this.mount?.viewer.getViewState?.(viewport.id) ?? anglesOf(viewport);
    const target = {bearing: 0, pitch: Math.abs(bearing) < 0.01 ? 0 : pitch};
    const viewId = viewport.id;
    props.onReset?.({viewId, ...target});
    void this.mount?.viewer.easeTo?.(target, {duration: props.transitionDuration, viewId});
  }
}

/** From the camera's axes in the map's frame, which any camera has. */
function anglesOf({camera, map}: Viewport): {bearing: number; pitch: number} {
  const toMap = new Matrix4().copy(map.matrixWorld).invert().multiply(camera.matrixWorld);
  const right = new Vector3().setFromMatrixColumn(toMap, 0);
  const back = new Vector3().setFromMatrixColumn(toMap, 2);
  return {
    bearing: MathUtils.radToDeg(Math.atan2(right.z, right.x)),
    pitch: MathUtils.radToDeg(Math.atan2(Math.hypot(back.x, back.z), back.y))
  };
}
