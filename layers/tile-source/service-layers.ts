// What a layer needs to know of the entries that the capabilities have for it.
import type {Capabilities, ServiceLayer} from '../../sources/images/capabilities.ts';
import {isWgs84} from '../../sources/images/crs.ts';
import {chooseLayers} from '../../sources/images/protocols/protocol.ts';
import type {Bounds} from '../../src/index.ts';

export function namesOf(layers: readonly ServiceLayer[] = []): string[] {
  return layers.flatMap(({name}) => name ?? []);
}

/** In the units of a system, which is by default the layer's first. */
export function nativeBoundsOf(
  {bounds, boundingBoxes = [], crs}: ServiceLayer,
  code = crs.at(0) ?? boundingBoxes.at(0)?.crs ?? ''
): Bounds | null {
  return boundingBoxes.find(box => box.crs === code)?.bounds ?? (isWgs84(code) ? bounds : null);
}

/** Whether newer metadata gives some layers other times, or other values of any dimension. */
export function haveNewDimensions(
  layers: readonly ServiceLayer[],
  metadata: Capabilities
): boolean {
  const [before, after] = [layers, chooseLayers(namesOf(layers), metadata).layers].map(all =>
    JSON.stringify(all.map(layer => layer?.dimensions))
  );
  return before !== after;
}
