import type {Object3D} from 'three';
import {LayerGroup} from 'three-strata';
import {ScatterplotLayer} from 'three-strata/layers';

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function countOf(node: Object3D): number {
  if (node instanceof ScatterplotLayer) return (node.props.data as unknown[]).length;
  return node.children.reduce((sum, child) => sum + countOf(child), 0);
}

/** A checkbox for a folder or layer, and those of what it holds, top first. */
export function folderItem(node: Object3D, onSwitch: () => void): HTMLLIElement {
  const checkbox = element('input', {type: 'checkbox', checked: node.visible});
  checkbox.addEventListener('change', () => {
    node.visible = checkbox.checked;
    onSwitch();
  });

  const label = element('label', {}, checkbox);
  if (node instanceof ScatterplotLayer) {
    label.appendChild(element('span', {className: 'swatch'})).style.background = node.props
      .getFillColor as string;
  }
  const count = countOf(node);
  label.append(
    node.name,
    element('span', {className: 'count'}, count ? count.toLocaleString('en') : '')
  );

  const children = node.constructor === LayerGroup ? node.children.toReversed() : [];
  return element(
    'li',
    {},
    label,
    element('ul', {}, ...children.map(child => folderItem(child, onSwitch)))
  );
}
