/**
 * The themes. Rules for a widget's own element have no specificity, so that a user's `className`
 * wins; those for its parts have a class's, so that a page's resets don't.
 */
export const THEME = /* css */ `
:where(.strata-widget) {
  --_background: var(--strata-background, light-dark(#fff, #18212f));
  --_text: var(--strata-text, light-dark(#1c2532, #e9eef6));
  --_muted: var(--strata-muted, light-dark(#566275, #a2b0c4));
  --_accent: var(--strata-accent, light-dark(#1660d0, #7db4ff));
  --_error: var(--strata-error, light-dark(#bb2525, #ff9a8f));
  --_border: var(--strata-border, light-dark(#d9dee6, #334156));
  --_radius: var(--strata-radius, 8px);
  --_shadow: var(--strata-shadow, 0 1px 2px #0002, 0 3px 10px #0002);
  --_size: var(--strata-button-size, 32px);
  --_hover: color-mix(in srgb, var(--_text) 8%, transparent);
  --_chosen: color-mix(in srgb, var(--_accent) 14%, transparent);
  box-sizing: border-box;
  max-width: 100%;
  color: var(--_text);
  font: var(--strata-font, 13px/1.35 system-ui, sans-serif);
  text-align: start;
  accent-color: var(--_accent);
  scrollbar-color: var(--_border) transparent;
}
@media (pointer: coarse) {
  :where(.strata-widget) { --_size: var(--strata-button-size, 40px); }
}
:where(.strata-widget *) { box-sizing: border-box; }
.strata-widget[hidden], .strata-widget [hidden] { display: none !important; }
.strata-widget :focus-visible { outline: 2px solid var(--_accent); outline-offset: -2px; }
:where(.strata-card) {
  border: 1px solid var(--_border);
  border-radius: var(--_radius);
  background: var(--_background);
  box-shadow: var(--_shadow);
}
`;

const adopted = new WeakMap<Document | ShadowRoot, Map<string, CSSStyleSheet>>();

/**
 * Adds rules to the document or shadow root of an element, once. They go in as a constructed sheet,
 * which a strict Content Security Policy allows.
 */
export function adoptRules(element: HTMLElement, rules: string): void {
  const {ownerDocument} = element;
  const root = element.isConnected
    ? (element.getRootNode() as Document | ShadowRoot)
    : ownerDocument;
  const sheets = adopted.get(root) ?? new Map<string, CSSStyleSheet>();
  adopted.set(root, sheets);
  let sheet = sheets.get(rules);
  if (!sheet) {
    // A document takes only sheets that its own window has made.
    sheet = new (ownerDocument.defaultView ?? window).CSSStyleSheet();
    sheet.replaceSync(rules);
    sheets.set(rules, sheet);
  }
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets.push(sheet);
}
