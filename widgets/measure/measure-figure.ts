import {Vector3} from 'three';
import type {Pixel, Viewport} from '../../src/index.ts';
import {create, createSvg, setAttributes, setText} from '../dom/elements.ts';
import {centerOf, isInside, longitudeNear} from '../map/views.ts';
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
    const shifts = new Set([0]);
    let reached = course.at(0)?.[0] ?? 0;
    for (const [longitude] of plane.geographic ? shape.positions : []) {
      reached = longitudeNear(longitude, reached);
      shifts.add(360 * Math.round((longitude - reached) / 360));
    }
    const d = [...shifts]
      .map(shift => course.map(([x, y]): Point => [x + shift, y]))
      .map(points => pathOf(points, viewport))
      .join('');
    setAttributes(this.#casing, {d});
    setAttributes(this.#outline, {d});
    this.#outline.style.fill = shape.mode === 'area' ? '' : 'none';
    const corners = shape.positions.map(position => pixelOf(position, viewport));
    this.#corners.replaceChildren(
      ...corners.flatMap(at => (at ? createSvg('circle', {cx: at[0], cy: at[1], r: 3.5}) : []))
    );
  }

  /** Puts a text by the last corner in view, on the side with more room. `origin` is the sheet's. */
  label(text: string, corners: readonly Point[], viewport: Viewport, origin: Pixel): void {
    const pixel = corners
      .map(corner => pixelOf(corner, viewport))
      .findLast(at => at && isInside(at, viewport));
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

/** Null for what is behind the camera, or no place on this map. */
export function pixelOf(point: Point, viewport: Viewport): Pixel | null {
  if (!viewport.map.plane.project(point, new Vector3())) return null;
  const pixel = viewport.project(point);
  return Number.isNaN(pixel[0]) ? null : pixel;
}

function pathOf(points: Point[], viewport: Viewport): string {
  const pixels = points.map(point => pixelOf(point, viewport));
  let path = '';
  pixels.forEach((pixel, at) => {
    if (!pixel) return;
    const edge = (other: number): string => lastShown(points[at], points[other], viewport).join();
    if (at === 0) path += `M${pixel.join()}`;
    else path += `${pixels[at - 1] ? '' : `M${edge(at - 1)}`}L${pixel.join()}`;
    if (pixels[at + 1] === null) path += `L${edge(at + 1)}`;
  });
  return path;
}

function lastShown(shown: Point, hidden: Point, viewport: Viewport): Pixel {
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle: Point = [(shown[0] + hidden[0]) / 2, (shown[1] + hidden[1]) / 2];
    if (pixelOf(middle, viewport)) shown = middle;
    else hidden = middle;
  }
  return viewport.project(shown);
}
