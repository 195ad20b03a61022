import {conformanceChecks} from 'three-strata/testing';
import {describe, expect, test, vi} from 'vitest';

/** Runs the conformance suite on a specimen. `only` keeps the checks whose name matches. */
export function describeConformance(title, specimen, only = /./) {
  describe(title, () => {
    for (const {name, run} of conformanceChecks(specimen).filter(check => only.test(check.name))) {
      test(name, async () => {
        const consoleError = vi.spyOn(console, 'error');
        await run();
        expect(consoleError.mock.calls).toEqual([]);
      });
    }
  });
}

/** For further styles of a layer, whose upkeep is that of the first. */
export const GEOMETRY_ONLY = /geometry/;

export const randomColor = random => [0, 1, 2].map(() => Math.floor(random.between(0, 256)));
