import {checkAmongSolids} from './depth-checks.ts';
import {checkAreas, checkDataOrder, checkPixels, checkPoints} from './geometry-checks.ts';
import {assert, Rig, SCENES} from './rig.ts';
import type {Specimen} from './specimen.ts';
import {
  checkDegenerateRows,
  checkDispose,
  checkEdits,
  checkFilterAndHighlight,
  checkHidden,
  checkTriggers
} from './upkeep-checks.ts';

/** One test. It needs a browser with WebGL2, and rejects with what it found wrong. */
export interface ConformanceCheck {
  name: string;
  run: () => Promise<void>;
}

type Check = <Row>(rig: Rig<Row>) => Promise<void>;

/** Runs checks one after another in each scene, on one layer, which spares compiling it again. */
function inScenes(scenes: typeof SCENES, ...checks: Check[]): Check {
  return async rig => {
    for (const check of checks) {
      for (const scene of scenes) {
        rig.stage(scene);
        await check(rig);
      }
    }
  };
}

const [FLAT, , TILTED] = SCENES;

const checkGeometry: Check = async rig => {
  await checkPixels(rig);
  await checkAreas(rig);
  await checkPoints(rig);
};

const CHECKS: Record<string, Check> = {
  'is drawn and picked where its geometry says': async rig => {
    await inScenes(SCENES, checkGeometry)(rig);
    await checkDataOrder(rig);
  },
  'follows triggers and edits, and survives degenerate rows': inScenes(
    [TILTED],
    checkTriggers,
    checkEdits,
    checkDegenerateRows
  ),
  'costs nothing while hidden, and obeys filters and highlights': inScenes([FLAT], async rig => {
    await checkHidden(rig);
    await checkFilterAndHighlight(rig);
  }),
  'frees its GPU memory': inScenes([FLAT], checkDispose),
  'is ordered by depth when raised among solids, and repeats with the world': async rig => {
    await inScenes([{...TILTED, pixelRatio: 1, lift: 25}], checkAmongSolids)(rig);
    await inScenes([{...FLAT, repeat: true}], checkGeometry)(rig);
  }
};

/** The checks that every built-in layer passes, for a layer of your own and any test runner. */
export function conformanceChecks<Row>(specimen: Specimen<Row>): ConformanceCheck[] {
  return Object.entries(CHECKS).map(([name, check]) => ({
    name,
    run: async () => {
      const rig = new Rig(specimen);
      try {
        await check(rig);
        assert(rig.errors.length === 0, `the layer reported: ${rig.errors[0]?.message}`);
        const code = rig.viewer.renderer.getContext().getError();
        assert(code === 0, `WebGL reported error ${code}`);
      } finally {
        rig.dispose();
      }
    }
  }));
}
