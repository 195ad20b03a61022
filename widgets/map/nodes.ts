import type {Object3D} from 'three';
import {
  colorUniform,
  CompositeLayer,
  Layer,
  LayerGroup,
  type AnyLayer,
  type Color,
  type MapRootEventMap,
  type WidgetMount
} from '../../src/index.ts';

/** What a layer tree has a row for. */
export type MapNode = AnyLayer | LayerGroup;

export function isLayer(node: Object3D): node is AnyLayer {
  return node instanceof Layer || node instanceof CompositeLayer;
}

/** The layers that the user made, hidden ones too, in draw order. */
export function layersWithin(node: Object3D, found: AnyLayer[] = []): AnyLayer[] {
  if (isLayer(node)) found.push(node);
  else for (const child of node.children) layersWithin(child, found);
  return found;
}

/**
 * The layers and groups next below a node, through ordinary objects. Sublayers are their composite's
 * own affair, but its named groups, such as a file's folders, are the user's.
 */
export function childrenOf(node: Object3D, isInComposite: boolean): MapNode[] {
  const children: MapNode[] = [];
  const visit = (child: Object3D): void => {
    const isListed = isLayer(child)
      ? !isInComposite
      : child instanceof LayerGroup && (!isInComposite || child.name !== '');
    if (isListed) children.push(child as MapNode);
    else child.children.forEach(visit);
  };
  node.children.forEach(visit);
  return children;
}

/** Whether a node and all above it are switched on. */
export function isShown(node: Object3D | null): boolean {
  return node === null || (node.visible && isShown(node.parent));
}

/** A layer's props, for widgets that know layers by what they have. */
export function propsOf(layer: AnyLayer): Readonly<Record<string, unknown>> {
  return layer.props;
}

export function toCss(color: Color): string {
  const [red, green, blue, alpha] = colorUniform(color, 'A legend colour');
  return `rgb(${red * 255} ${green * 255} ${blue * 255} / ${alpha})`;
}

/** The one colour that a layer gives all its rows, as CSS, or null if it has none. */
export function colorOf(layer: AnyLayer): string | null {
  const {filled, getFillColor, getColor, getLineColor} = propsOf(layer);
  const color = filled === false ? getLineColor : (getFillColor ?? getColor);
  if (!color || typeof color === 'function' || hasOwnColors(layer)) return null;
  try {
    return toCss(color as Color);
  } catch {
    // The layer reports a bad colour itself.
    return null;
  }
}

/** Whether typed columns, icons or a file's styles take the place of the colour props. */
function hasOwnColors(layer: AnyLayer): boolean {
  const {data, getIcon} = propsOf(layer);
  const {attributes = {}} = (data ?? {}) as {attributes?: object};
  return Boolean(getIcon) || Object.keys(attributes).some(name => name.endsWith('Color'));
}

/** Hears the map's `nodechange` until the widget is removed. */
export function watchNodes(
  {viewer: {map}, signal}: WidgetMount,
  listener: (event: MapRootEventMap['nodechange']) => void
): void {
  map.addEventListener('nodechange', listener);
  signal.addEventListener('abort', () => map.removeEventListener('nodechange', listener));
}
