import {create, setAttributes} from './elements.ts';

/** A square button around an icon. `labelButton` gives it its name. */
export function createButton(icon: Node, onPress: (event: MouseEvent) => void): HTMLButtonElement {
  const button = create('button', 'button', {type: 'button'}, icon);
  button.addEventListener('click', event => {
    if (button.ariaDisabled !== 'true') onPress(event);
  });
  return button;
}

/** It is disabled by ARIA alone, so that it keeps the focus when a press disables it. */
export function labelButton(button: HTMLElement, label: string, isEnabled = true): void {
  setAttributes(button, {
    'aria-label': label,
    title: label,
    'aria-disabled': isEnabled ? null : true
  });
}
