// Says why a layer asks for no image.
import type {ServiceLayer} from '../../sources/images/capabilities.ts';
import type {Imagery} from '../../sources/images/imagery.ts';
import {contains} from './box.ts';
import type {Plan} from './plan.ts';

/** `'scales'` is for layers that are out of their ranges of scales. */
export type Obstacle = NonNullable<Plan['obstacle']> | 'scales';

/** Null where the view is only away from the data, which is no problem. */
export function describeObstacle(
  obstacle: Obstacle,
  {layers, grid, space: {code, area}}: Imagery,
  hasExtent: boolean
): string | null {
  if (obstacle === 'scales') {
    return `nothing shows at this scale, as the service draws ${layers.map(rangeOf).join(', and ')}`;
  }
  if (obstacle === 'tiles') {
    return `nothing shows at this scale, as the view takes too many tiles of the coarsest level, ${grid?.[0].id}: zoom in`;
  }
  if (!area || hasExtent) return null;
  if (layers.length > 0 && layers.every(({bounds}) => bounds && contains(area, bounds)))
    return null;
  return `nothing shows here, far from the area that ${code} is meant for: give another srs, or an extent`;
}

function rangeOf({title, minScaleDenominator, maxScaleDenominator}: ServiceLayer): string {
  const ratio = (word: string, scale = 0): string =>
    scale ? ` ${word} 1:${Math.round(scale).toLocaleString('en')}` : '';
  return `"${title}" only${ratio('from', minScaleDenominator)}${ratio('up to', maxScaleDenominator)}`;
}
