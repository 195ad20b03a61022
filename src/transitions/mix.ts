/** Whether two values are numbers, or arrays of them, of the same shape at any depth. */
export function canMix(from: unknown, to: unknown): boolean {
  if (!Array.isArray(from) || !Array.isArray(to))
    return Number.isFinite(from) && Number.isFinite(to);
  return from.length === to.length && from.every((item, at) => canMix(item, to[at]));
}

/** The value a share of the way between two that `canMix`. */
export function mix(from: unknown, to: unknown, share: number): unknown {
  if (Array.isArray(from)) return from.map((item, at) => mix(item, (to as unknown[])[at], share));
  return (from as number) + ((to as number) - (from as number)) * share;
}
