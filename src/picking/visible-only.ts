import {Vector2} from 'three';
import type {View} from '../view/lens.ts';
import type {Area} from './area.ts';
import {hidingLimit, nearnessOf, paintOrderOf, roleOf, type FoundElement} from './depth-order.ts';
import type {PixelWindow} from './id-pass.ts';
import {attempt, shapeOf, type PickContext, type PickOptions} from './queried-layers.ts';

/** The elements that own a pixel of the drawing buffer whose centre is in the area. */
export async function keepVisible(
  {map, idPass}: PickContext,
  view: View,
  area: Area,
  elements: FoundElement[],
  method: PickOptions['method']
): Promise<FoundElement[]> {
  const ratio = view.pixelRatio;
  const span = (axis: 'x' | 'y', length: 'width' | 'height'): [number, number] => {
    const start = Math.max(area.rect[axis], view[axis]);
    const end = Math.min(area.rect[axis] + area.rect[length], view[axis] + view[length]);
    return [Math.floor(start * ratio) / ratio, Math.ceil(end * ratio) - Math.floor(start * ratio)];
  };
  const [x, columns] = span('x', 'width');
  const [y, rows] = span('y', 'height');
  if (elements.length === 0 || columns <= 0 || rows <= 0) return [];

  const window = {x, y, columns, rows};
  const drawn =
    method === 'cpu' ? null : await idPass.draw({map, view, window, minHalfWidth: 0}, elements);
  const owners = drawn ?? rasterize(elements, window, ratio);
  const isVisible = new Uint8Array(elements.length);
  owners.forEach((owner, at) => {
    if (owner < 0 || isVisible[owner]) return;
    const across = ((at % columns) + 0.5) / ratio;
    const down = (Math.floor(at / columns) + 0.5) / ratio;
    if (!area.contains(x + across, y + down)) return;
    if (!isOccludedAt(elements[owner], x + across, y + down)) isVisible[owner] = 1;
  });
  return elements.filter((_, index) => isVisible[index]);
}

function isOccludedAt({queried, row, element}: FoundElement, x: number, y: number): boolean {
  const {model, occlusion} = queried;
  if (!occlusion || element >= model.count) return false;
  const point = new Vector2();
  let isOccluded = true;
  const shape = shapeOf(queried, figure => {
    // The GPU's pixel may lie a hair outside the shape.
    isOccluded &&= figure.nearest(x, y, point) > 0.5 || occlusion.hides(queried, figure, point);
  });
  attempt(queried, () => model.definition.getShape(shape, row, element));
  return isOccluded;
}

/** What the id pass would draw, worked out from the elements' shapes. */
function rasterize(
  elements: FoundElement[],
  {x, y, columns, rows}: PixelWindow,
  ratio: number
): Int32Array {
  const owners = new Int32Array(columns * rows).fill(-1);
  const hiders = new Float64Array(columns * rows).fill(-Infinity);
  paintOrderOf(elements).forEach(owner => {
    const {queried, row, element} = elements[owner];
    const {model} = queried;
    // The context was lost in the middle of the pass, and the data has changed meanwhile.
    if (element >= model.count) return;
    const {isTested, isSolid} = model.depth;
    const role = roleOf(elements[owner]);
    const shape = shapeOf(queried, figure => {
      const left = Math.max(0, Math.floor((figure.left - x) * ratio));
      const right = Math.min(columns, Math.ceil((figure.right - x) * ratio));
      const bottom = Math.min(rows, Math.ceil((figure.bottom - y) * ratio));
      for (let down = Math.max(0, Math.floor((figure.top - y) * ratio)); down < bottom; down++) {
        for (let across = left; across < right; across++) {
          const pixelX = x + (across + 0.5) / ratio;
          const pixelY = y + (down + 0.5) / ratio;
          if (!figure.contains(pixelX, pixelY)) continue;
          const at = down * columns + across;
          const nearness = nearnessOf(queried, figure, pixelX, pixelY);
          // A body with no depth test is hidden by its own layer alone.
          const isCleared =
            !isTested && isSolid && elements[owners[at]]?.queried.layer !== queried.layer;
          const limit = role === 'clear' ? -Infinity : hidingLimit(queried, nearness);
          if ((isTested || isSolid) && !isCleared && hiders[at] > limit) continue;
          owners[at] = owner;
          if (role === 'hides') hiders[at] = nearness;
        }
      }
    });
    attempt(queried, () => model.definition.getShape(shape, row, element));
  });
  return owners;
}
