/** CSS properties, in camel case or as CSS spells them, and variables such as `--strata-accent`. */
export type WidgetStyle = Readonly<Record<string, string | number | null | undefined>>;

/** Sets properties and variables on an element. Null and undefined unset one. */
export function applyStyles(element: ElementCSSInlineStyle, style?: WidgetStyle | null): void {
  for (const [name, value] of Object.entries(style ?? {})) {
    element.style.setProperty(cssName(name), String(value ?? ''));
  }
}

/** Unsets what `applyStyles` set for the same object. */
export function removeStyles(element: ElementCSSInlineStyle, style?: WidgetStyle | null): void {
  for (const name of Object.keys(style ?? {})) element.style.removeProperty(cssName(name));
}

function cssName(name: string): string {
  if (name.startsWith('--')) return name;
  return name.replace(/^webkit|[A-Z]/g, part => `-${part.toLowerCase()}`);
}
