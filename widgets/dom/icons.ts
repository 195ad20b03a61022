import {createSvg} from './elements.ts';

/** Strokes on a grid of 20 by 20. */
const PATHS = {
  plus: 'M10 4v12M4 10h12',
  minus: 'M4 10h12',
  close: 'M5.5 5.5l9 9m0-9l-9 9',
  chevron: 'M8 5.5l4.5 4.5L8 14.5',
  expand: 'M3.5 7.5v-4h4m5 0h4v4m0 5v4h-4m-5 0h-4v-4',
  shrink: 'M3.5 7.5h4v-4m5 0v4h4m0 5h-4v4m-5 0v-4h-4',
  box: 'M3.5 6V3.5H6m3 0h2m3 0h2.5V6m0 3v2m0 3v2.5H14m-3 0H9m-3 0H3.5V14m0-3V9',
  lasso:
    'M6 12.3C4 11.5 2.8 10 2.8 8.3 2.8 5.6 6 3.5 10 3.5s7.2 2.1 7.2 4.8S14 13 10 13h-1m0 0a1.5 1.5 0 1 0-1.5 1.5c.5 1.5-.5 2.5-2 3',
  length: 'M2.5 13.5l11-11 4 4-11 11zM5.5 10.5l2 2M8 8l1.5 1.5M10.5 5.5l2 2',
  area: 'M3.5 6.5l9-3 4 8-5 5-7-2zM7 11.5l4.5-4.5m-2 6.5l3.5-3.5',
  layers: 'M10 3l7.5 4L10 11 2.5 7zM2.5 10.3l7.5 4 7.5-4M2.5 13.5l7.5 4 7.5-4',
  list: 'M8 5h9M8 10h9M8 15h9M3.5 5h1M3.5 10h1M3.5 15h1',
  target: 'M10 2v3m0 10v3M2 10h3m10 0h3M10 4.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM10 10h.01',
  play: 'M6.5 4l9 6-9 6z',
  pause: 'M7 4.5v11m6-11v11',
  check: 'M4.5 10.5l3.5 3.5 7.5-8',
  warning: 'M10 3l8 13.5H2zM10 8.5v3m0 2.5h.01',
  spinner: 'M10 3.5a6.5 6.5 0 1 1-6.5 6.5',
  waiting: 'M10 3.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM10 6.5V10l2.5 1.5'
};

export type IconName = keyof typeof PATHS;

export function createIcon(name: IconName | null = null): SVGSVGElement {
  const attributes = {class: 'strata-icon', viewBox: '0 0 20 20', 'aria-hidden': true};
  const icon = createSvg('svg', attributes, createSvg('path'));
  setIcon(icon, name);
  return icon;
}

/** Null leaves the icon empty. */
export function setIcon(icon: SVGSVGElement, name: IconName | null): void {
  if (icon.dataset.icon === (name ?? '')) return;
  icon.dataset.icon = name ?? '';
  icon.firstElementChild?.setAttribute('d', name ? PATHS[name] : '');
}
