export const CSS = /* css */ `
:where(.strata-layer-tree) { --_row: calc(var(--_size) - 4px); }
.strata-search {
  flex: none;
  height: var(--_row);
  margin: 8px 8px 2px;
  padding: 0 8px;
  border: 1px solid var(--_border);
  border-radius: calc(var(--_radius) - 2px);
  background: none;
  color: inherit;
  font: inherit;
}
.strata-search::placeholder { color: var(--_muted); }
/* A phone zooms the page in on a field with smaller text. */
@media (pointer: coarse) { .strata-search { font-size: 16px; } }
.strata-tree { max-height: calc(var(--_row) * var(--strata-tree-rows, 12.5)); margin: 4px; user-select: none; }
.strata-widget .strata-tree:focus-visible { outline: none; }
.strata-tree:focus-visible .strata-active { outline: 2px solid var(--_accent); outline-offset: -2px; }
.strata-tree-rows { position: relative; height: calc(var(--_row) * var(--_count)); }
.strata-row {
  position: absolute;
  top: calc(var(--_row) * var(--_index));
  display: flex;
  align-items: center;
  width: 100%;
  height: var(--_row);
  padding-inline: min((var(--_level) - 1) * 14px, 45%) 4px;
  border-radius: calc(var(--_radius) - 3px);
  cursor: default;
}
@media (hover: hover) { .strata-row:hover { background: var(--_hover); } }
.strata-row.strata-active { background: var(--_chosen); }
.strata-row[aria-expanded] { font-weight: 600; }
.strata-row.strata-off { color: var(--_muted); }
.strata-off input, .strata-off .strata-swatch { opacity: 0.5; }
.strata-row .strata-swatch { margin-inline: 2px 7px; }
.strata-row .strata-icon { width: 15px; }
.strata-row > [data-icon=''] { display: none; }
.strata-row-fold, .strata-row-switch {
  display: grid;
  flex: none;
  place-items: center;
  width: calc(var(--_row) - 4px);
  height: 100%;
}
.strata-row-fold { width: calc(var(--_row) - 8px); color: var(--_muted); }
.strata-row-fold:dir(rtl) { scale: -1 1; }
.strata-row-switch, [aria-expanded] > .strata-row-fold { cursor: pointer; }
[aria-expanded='true'] > .strata-row-fold svg { rotate: 90deg; }
.strata-row-switch input { width: 14px; height: 14px; margin: 0; pointer-events: none; }
.strata-tree-empty:not(:empty) { padding: 8px 12px; }
.strata-tree-tools {
  display: flex;
  flex: none;
  gap: 6px;
  align-items: center;
  padding-inline: 10px 0;
  border-top: 1px solid var(--_border);
}
.strata-tree-percent { min-width: 2.7em; text-align: end; }
`;
