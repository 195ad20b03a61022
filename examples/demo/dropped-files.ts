import type {Object3D} from 'three';
import {LayerGroup, type MapViewer} from 'three-strata';
import {GeoFileLayer} from 'three-strata/layers';
import type {GeoFeature} from 'three-strata/sources';
import {tooltip} from '../common/tooltip.ts';
import {element} from './element.ts';

const COLORS = ['#f06292', '#7cb342', '#ba68c8', '#a1887f'];
const TOOLTIP_LINES = 8;
const SHAPEFILE_PART = /\.(shp|shx|dbf|prj|cpg|sbn|sbx|qix|qpj|qmd|qml|fix|shp\.xml)$/i;

const checkboxes = new WeakMap<Object3D, HTMLInputElement>();

/** Shows the files that are dropped on the page or chosen with a button, and lists them in `panel`. */
export function takeDroppedFiles(viewer: MapViewer, panel: HTMLElement): void {
  const list = element('ul', {});
  const input = element('input', {type: 'file', multiple: true, hidden: true});
  const button = element('button', {onclick: () => input.click()}, 'Open your own file');
  const hint = element(
    'p',
    {},
    'Or drop CSV, KML, GPX, a shapefile and more. It stays on your computer.'
  );
  panel.append(element('section', {id: 'files'}, button, input, hint, list));

  // The layer tree switches the same nodes.
  viewer.map.addEventListener('nodechange', ({node}) => {
    const checkbox = checkboxes.get(node);
    if (checkbox) checkbox.checked = node.visible;
  });

  let count = 0;
  const open = (files: FileList | null | undefined): void => {
    for (const parts of groupParts([...(files ?? [])]))
      list.prepend(showFile(parts, COLORS[count++ % COLORS.length], viewer));
  };
  input.addEventListener('change', () => {
    open(input.files);
    input.value = '';
  });
  addEventListener('dragover', event => event.preventDefault());
  addEventListener('drop', event => {
    event.preventDefault();
    open(event.dataTransfer?.files);
  });
}

/** Each file by itself, but a .shp file with the other files of its shapefile after it. */
function groupParts(files: File[]): File[][] {
  const stemOf = ({name}: File): string => name.replace(SHAPEFILE_PART, '').toLowerCase();
  const shapefiles = files.filter(({name}) => /\.shp$/i.test(name));
  const groups = new Map(shapefiles.map(file => [file, [file]]));
  for (const file of files.filter(file => !groups.has(file))) {
    const main = shapefiles.find(shp => stemOf(shp) === stemOf(file)) ?? file;
    groups.set(main, [...(groups.get(main) ?? []), file]);
  }
  return [...groups.values()];
}

/** Adds a file to the map. Its item shows the progress, then the folders and warnings, or the error. */
function showFile(parts: File[], color: string, viewer: MapViewer): HTMLLIElement {
  const [file] = parts;
  const progress = element('progress', {ariaLabel: `Reading ${file.name}`});
  const notes = element('div', {role: 'status'}, progress);
  const folders = element('ul', {});
  const note = (text: string, className: string): void => {
    progress.remove();
    notes.append(element('p', {className}, text));
  };

  const layer: GeoFileLayer = new GeoFileLayer({
    id: file.name,
    data: parts,
    color,
    pickable: true,
    autoHighlight: true,
    onHover: tooltip(describe),
    // A dropped file is at hand, so nearly all the wait is for its parsing.
    onProgress: ({parsed = 0}) => (progress.value = parsed),
    onError: error => note((error.cause instanceof Error ? error.cause : error).message, 'error'),
    onDataLoad({length}) {
      note(`${length.toLocaleString('en')} feature${length === 1 ? '' : 's'}`, 'summary');
      for (const warning of layer.file?.warnings ?? []) note(warning, 'warning');
      // On a wide screen the panel covers the map's left edge.
      const left = innerWidth > 700 ? 340 : 40;
      void viewer.fitBounds(layer.getBounds(), {padding: {left, top: 40, right: 40, bottom: 40}});
      folders.append(...foldersIn(layer));
    }
  });
  viewer.map.add(layer);

  const remove = element('button', {ariaLabel: `Remove ${file.name}`}, '×');
  const item = element('li', {}, remove, switchFor(layer), notes, folders);
  remove.addEventListener('click', () => {
    layer.dispose();
    item.remove();
  });
  return item;
}

function switchFor(node: Object3D): HTMLLabelElement {
  const checkbox = element('input', {type: 'checkbox', checked: node.visible});
  checkboxes.set(node, checkbox);
  checkbox.addEventListener('change', () => (node.visible = checkbox.checked));
  return element('label', {}, checkbox, node.name || 'Folder');
}

/** The folders, and the layers of placemarks that are hidden one by one. */
function foldersIn(parent: Object3D): HTMLLIElement[] {
  return parent.children
    .filter(child => child.constructor === LayerGroup || !child.visible)
    .map(child => element('li', {}, switchFor(child), element('ul', {}, ...foldersIn(child))));
}

/** The first properties, as text: markup in a file is never more than that. */
function describe({properties}: GeoFeature): string {
  const lines = Object.entries(properties)
    .filter(([, value]) => value !== null && value !== '' && typeof value !== 'object')
    .slice(0, TOOLTIP_LINES)
    .map(([name, value]) => `${name}: ${String(value).replace(/\s+/g, ' ')}`)
    .map(line => (line.length > 60 ? `${line.slice(0, 59)}…` : line));
  return lines.join('\n') || 'No properties';
}
