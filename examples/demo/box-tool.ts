import type {Viewport} from 'three-strata';

export type Box = Record<'x' | 'y' | 'width' | 'height', number>;

/** Turns a drag into a box while Shift is held or the button is pressed, before the map can pan. */
export function addBoxTool(
  viewport: Viewport,
  button: HTMLElement,
  onBox: (box: Box) => void
): void {
  const outline = Object.assign(document.createElement('div'), {
    className: 'selection-box',
    hidden: true
  });
  document.body.append(outline);
  const canvas = viewport.renderer.domElement;
  let start: PointerEvent | null = null;

  const arm = (isArmed: boolean): void => {
    button.ariaPressed = String(isArmed);
    canvas.style.cursor = isArmed ? 'crosshair' : '';
  };
  button.addEventListener('click', () => arm(button.ariaPressed !== 'true'));

  viewport.addEventFilter(event => {
    if (!(event instanceof PointerEvent)) return false;
    if (event.type === 'pointerdown' && (event.shiftKey || button.ariaPressed === 'true')) {
      start = event;
      canvas.setPointerCapture(event.pointerId);
    }
    if (!start) return false;

    const x = Math.min(start.clientX, event.clientX);
    const y = Math.min(start.clientY, event.clientY);
    const width = Math.abs(start.clientX - event.clientX);
    const height = Math.abs(start.clientY - event.clientY);
    outline.style.cssText = `left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px`;
    outline.hidden = event.type === 'pointerup' || event.type === 'pointercancel';
    if (outline.hidden) {
      start = null;
      arm(false);
    }
    if (event.type === 'pointerup') onBox({x, y, width, height});
    return true;
  });
}
