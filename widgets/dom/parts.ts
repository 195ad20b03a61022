/** The rules for the parts that several widgets have. */
export const PARTS = /* css */ `
:where(.strata-toolbar) { display: flex; flex: none; flex-direction: column; }
.strata-button {
  display: grid;
  flex: none;
  place-items: center;
  width: var(--_size);
  height: var(--_size);
  margin: 0;
  padding: 0;
  border: 0;
  border-radius: calc(var(--_radius) - 1px);
  background: none;
  color: inherit;
  cursor: pointer;
  touch-action: manipulation;
}
@media (hover: hover) { .strata-button:hover { background: var(--_hover); } }
.strata-button[aria-pressed='true'] { background: var(--_accent); color: var(--_background); }
.strata-button[aria-pressed='true']:focus-visible { outline-offset: 2px; }
.strata-button[aria-disabled='true'] { background: none; opacity: 0.35; cursor: default; }
.strata-icon {
  flex: none;
  width: 18px;
  height: 18px;
  fill: none;
  stroke: currentColor;
  stroke-width: 1.6;
  stroke-linecap: round;
  stroke-linejoin: round;
}
.strata-icon[data-icon='warning'] { color: var(--_error); }
.strata-icon[data-icon='spinner'] { color: var(--_accent); }
@media (prefers-reduced-motion: no-preference) {
  .strata-icon[data-icon='spinner'] { animation: strata-spin 0.9s linear infinite; }
}
@keyframes strata-spin { to { rotate: 1turn; } }
@media (forced-colors: active) {
  .strata-button[aria-pressed='true'] { border: 2px solid Highlight; }
}
.strata-name { flex: 1; min-width: 0; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.strata-note { color: var(--_muted); font-variant-numeric: tabular-nums; }
.strata-list { margin: 0; padding: 0; list-style: none; }
.strata-slider { flex: 1; width: 0; height: 24px; margin: 0; cursor: pointer; }
.strata-swatch {
  flex: none;
  width: 12px;
  height: 12px;
  border-radius: 3px;
  box-shadow: inset 0 0 0 1px #8886;
  forced-color-adjust: none;
}
.strata-spoken { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
`;
