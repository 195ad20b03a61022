// All DOM is made here, from nodes and text. No string is ever parsed as markup.

type Attributes = Record<string, string | number | boolean | null | undefined>;

/** An element of the class `strata-<part>`, or of none for an empty `part`. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  part: string,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (part) element.className = `strata-${part}`;
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

export function createSvg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Node[]
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

/** Null and undefined remove an attribute. What is unchanged is not written again. */
export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null || value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== String(value))
      element.setAttribute(name, String(value));
  }
}

/** Writes only a new text, which spares layout and keeps a live region from repeating itself. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

let idCount = 0;

/** An id for ARIA references. */
export function uniqueId(): string {
  return `strata-${++idCount}`;
}

let percents: Intl.NumberFormat | undefined;

/** A share from 0 to 1, as the user's language writes a percentage. */
export function formatPercent(share: number): string {
  return (percents ??= new Intl.NumberFormat(undefined, {style: 'percent'})).format(share);
}
