// The sheet is a child of the buttons' card, but is placed by the view's box, and below all widgets.
export const CSS = /* css */ `
.strata-selection .strata-sketch {
  position: absolute;
  inset: 0;
  z-index: -1;
  outline: none;
  cursor: crosshair;
  touch-action: none;
  user-select: none;
}
.strata-sketch svg { position: absolute; left: 0; top: 0; overflow: visible; pointer-events: none; }
.strata-sketch polygon {
  fill: var(--_chosen);
  fill-rule: evenodd;
  stroke: var(--_accent);
  stroke-width: 1.5;
  stroke-linejoin: round;
}
.strata-crosshair { stroke: var(--_accent); stroke-width: 2; filter: drop-shadow(0 0 1px var(--_background)); }
.strata-sketch-hint {
  position: absolute;
  inset: 10px 0 auto;
  width: fit-content;
  max-width: 60%;
  margin: auto;
  padding: 5px 10px;
  pointer-events: none;
}
.strata-sketch:has(.strata-crosshair[display]) .strata-sketch-hint { display: none; }
`;
