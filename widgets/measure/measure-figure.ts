import type {Pixel, Viewport} from '../../src/index.ts';
import {create, createSvg, setAttributes, setText} from '../dom/elements.ts';
import {centerOf, pixelOf, pixelsInView, turnsOf} from '../map/views.ts';
import {courseOf, type MeasuredShape, type Point} from './measurement.ts';

export const MEASURE = /* css */ `
.strata-measuring { cursor: crosshair; }
.strata-measure .strata-sketch { pointer-events: none; }
.strata-measure .strata-outline { stroke-width: 2; }
.strata-measure-casing { fill: none; stroke: var(--_background); stroke-width: 4; stroke-linejoin: round; }
.strata-measure-corners { fill: var(--_background); stroke: var(--_accent); stroke-width: 2; }
.strata-measure-tag { position: absolute; padding: 2px 7px; font-weight: 600; white-space: nowrap; }
`;

/** Halvings of a step that passes behind the camera, to find where it leaves the screen. */
const HALVINGS = 16;

/** A measurement's outline and corners, in the canvas's pixels. */
export class MeasureFigure {
  readonly #casing = createSvg('path', {class: 'strata-measure-casing'});
  readonly #outline = createSvg('path', {class: 'strata-outline'});
  readonly #corners = createSvg('g', {class: 'strata-measure-corners'});
  readonly element = createSvg('g', {}, this.#casing, this.#outline, this.#corners);
  /** Says its size. The widget reads that out by other means. */
  readonly tag = create('div', 'measure-tag strata-card', {'aria-hidden': true});

  draw(shape: MeasuredShape, viewport: Viewport): void {
    const {plane} = viewport.map;
    const course = courseOf(shape, plane);
    // The shortest way may leave the world at one edge, and come to its next corner from the other.
    const shifts = new Set(turnsOf(viewport).map(turns => 360 * turns));
    const anchor = course.at(0)?.[0] ?? 0;
    let reached = anchor;
    for (const [longitude] of plane.geographic ? shape.positions : []) {
      const shift = 360 * Math.round((longitude - reached) / 360);
      reached = longitude - shift;
      shifts.add(shift);
    }
    const d = [...shifts]
      .map(shift => pathOf(course, ([x, y]) => pixelOf([x + shift, y], viewport, anchor)))
      .join('');
    setAttributes(this.#casing, {d});
    setAttributes(this.#outline, {d});
    this.#outline.style.fill = shape.mode === 'area' ? '' : 'none';
    const corners = shape.positions.flatMap(position => pixelsInView(position, viewport));
    this.#corners.replaceChildren(
      ...corners.map(([cx, cy]) => createSvg('circle', {cx, cy, r: 3.5}))
    );
  }

  /** Puts a text by the last corner in view, on the side with more room. `origin` is the sheet's. */
  label(text: string, corners: readonly Point[], viewport: Viewport, origin: Pixel): void {
    const pixel = corners.flatMap(corner => pixelsInView(corner, viewport).slice(0, 1)).at(-1);
    setText(this.tag, text);
    this.tag.hidden = !text || !pixel;
    if (!pixel) return;
    const center = centerOf(viewport);
    const [x, y] = pixel.map((at, axis) => (at > center[axis] ? 'calc(-100% - 8px)' : '8px'));
    Object.assign(this.tag.style, {
      left: `${pixel[0] - origin[0]}px`,
      top: `${pixel[1] - origin[1]}px`,
      translate: `${x} ${y}`
    });
  }
}

type Projector = (point: Point) => Pixel | null;

function pathOf(points: Point[], project: Projector): string {
  const pixels = points.map(project);
  let path = '';
  pixels.forEach((pixel, at) => {
    if (!pixel) return;
    const edge = (other: number): string =>
      (lastShown(points[at], points[other], project) ?? pixel).join();
    if (at === 0) path += `M${pixel.join()}`;
    else path += `${pixels[at - 1] ? '' : `M${edge(at - 1)}`}L${pixel.join()}`;
    if (pixels[at + 1] === null) path += `L${edge(at + 1)}`;
  });
  return path;
}

function lastShown(shown: Point, hidden: Point, project: Projector): Pixel | null {
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle: Point = [(shown[0] + hidden[0]) / 2, (shown[1] + hidden[1]) / 2];
    if (project(middle)) shown = middle;
    else hidden = middle;
  }
  return project(shown);
}
