// A viewer's picture as a file. This loads on demand.
import type {Object3D, WebGLRenderer} from 'three';
import {colorUniform, type Color} from '../columns/color.ts';
import {describe} from '../describe.ts';
import {backendOf} from '../renderer/backend.ts';
import {isComposite, isLayer} from '../scene/any-layer.ts';
import type {MapRoot} from '../scene/map-root.ts';
import type {Viewport} from '../viewport/viewport.ts';
import type {WidgetList} from '../widget-host/widget.ts';

export interface PictureOptions {
  /** Default: `'image/png'`. Browsers also write `'image/jpeg'`, and most `'image/webp'`. */
  type?: string;
  /** From 0 to 1, for JPEG and WebP. Default: the browser's. */
  quality?: number;
  /** What lies under the map. Default: nothing, or white in a JPEG. */
  background?: Color;
  /** Credits to print before the map's own, or false for none at all. */
  attributions?: readonly string[] | false;
  /** The most milliseconds to wait for the map to be idle. Default: 10,000. */
  timeout?: number;
}

interface Viewer {
  readonly map: MapRoot;
  readonly renderer: WebGLRenderer;
  readonly viewports: readonly Viewport[];
  whenIdle(): Promise<void>;
  redraw(): void;
}

type Credit = string | {title: string};

/** In CSS pixels. */
const FONT_SIZE = 11;
const LINE_HEIGHT = 15;
const PADDING = 5;

export async function takePicture(
  viewer: Viewer,
  widgets: WidgetList,
  {type = 'image/png', quality, background, attributions = [], timeout = 10_000}: PictureOptions
): Promise<Blob> {
  const paper = background ?? (type === 'image/jpeg' ? 'white' : [0, 0, 0, 0]);
  const [red, green, blue, alpha] = colorUniform(paper, 'toBlob: background');
  await new Promise<void>((resolve, reject) => {
    if (timeout < Infinity) setTimeout(resolve, timeout);
    viewer.whenIdle().then(resolve, reject);
  });

  const source = viewer.renderer.domElement;
  if (backendOf(viewer.renderer).isLost)
    throw new Error('toBlob: the viewer is disposed of, or has lost its WebGL context');
  // The drawing buffer can be read only in the task that drew it.
  viewer.redraw();
  const {width, height} = source;
  if (width * height === 0) throw new Error(`toBlob: the map is ${width} by ${height} pixels`);
  const canvas = Object.assign(document.createElement('canvas'), {width, height});
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.fillStyle = `rgb(${red * 255} ${green * 255} ${blue * 255} / ${alpha})`;
  context.fillRect(0, 0, width, height);
  context.drawImage(source, 0, 0);
  if (attributions) {
    const credits = [
      ...attributions,
      ...widgets.flatMap(ownCredits),
      ...creditsIn(viewer.map, viewer)
    ];
    const titles = credits.map(credit => (typeof credit === 'string' ? credit : credit.title));
    print(
      context,
      [...new Set(titles)].filter(Boolean).join(' · '),
      viewer.renderer.getPixelRatio()
    );
  }

  const blob = await new Promise<Blob | null>(resolve => canvas.toBlob(resolve, type, quality));
  // For a type that it does not know, a browser writes a PNG and says nothing.
  if (blob?.type !== type) throw new Error(`toBlob: this browser can't write ${describe(type)}`);
  return blob;
}

/** Those that the user has given to an AttributionWidget. */
function ownCredits(widget: WidgetList[number]): Credit[] {
  return (widget && (widget.props as {attributions?: Credit[]} | undefined)?.attributions) || [];
}

function creditsIn(node: Object3D, viewer: Viewer): Credit[] {
  if (!node.visible) return [];
  if (!isLayer(node) && !isComposite(node))
    return node.children.flatMap(child => creditsIn(child, viewer));
  if (!viewer.viewports.some(viewport => viewport.shows(node))) return [];
  return (node as {getAttributions?(): Credit[]}).getAttributions?.() ?? [];
}

/** Writes at the bottom right, on as many lines as it takes. */
function print(context: CanvasRenderingContext2D, text: string, pixelRatio: number): void {
  const [right, bottom] = [context.canvas.width / pixelRatio, context.canvas.height / pixelRatio];
  const room = right - 2 * PADDING;
  context.scale(pixelRatio, pixelRatio);
  context.font = `${FONT_SIZE}px system-ui, sans-serif`;
  context.textAlign = 'right';
  context.textBaseline = 'middle';
  const widthOf = (line: string): number => context.measureText(line).width;

  const lines: string[] = [];
  for (const word of text.match(/\S+/g) ?? []) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && widthOf(longer) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  const top = bottom - lines.length * LINE_HEIGHT;
  const left = right - Math.max(0, ...lines.map(widthOf)) - 2 * PADDING;
  context.fillStyle = '#ffffffd9';
  context.fillRect(left, top, right - left, bottom - top);
  context.fillStyle = '#1c2532';
  lines.forEach((line, at) =>
    context.fillText(line, right - PADDING, top + (at + 0.5) * LINE_HEIGHT, room)
  );
}
