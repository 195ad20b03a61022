// Conditions for `#if`, over the defines that three has renamed.

export const HAS_LOGARITHMIC_DEPTH =
  '(defined(USE_LOGARITHMIC_DEPTH_BUFFER) || defined(USE_LOGDEPTHBUF))';

export const HAS_REVERSED_DEPTH =
  '(defined(USE_REVERSED_DEPTH_BUFFER) || defined(USE_REVERSEDEPTHBUF))';
