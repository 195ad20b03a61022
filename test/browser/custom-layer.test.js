import {DiamondLayer} from 'docs:custom-layers';
import {conformanceChecks} from 'three-strata/testing';
import {describe, expect, test} from 'vitest';
import {describeConformance, randomColor} from '../support/conformance.js';

const specimen = Class => ({
  create: props => new Class(props),
  props: {getPosition: row => row.at, getSize: row => row.size, getColor: row => row.color},
  createRow: ({pixel, camera, random}) => ({
    at: camera.unproject(pixel),
    size: random.between(6, 28),
    color: randomColor(random)
  }),
  outline({at, size}, camera) {
    const [x, y] = camera.project(at);
    // prettier-ignore
    return [[[[x + size, y], [x, y + size], [x - size, y], [x, y - size]]]];
  },
  colorOf: row => row.color,
  degenerateRows: () => [{at: []}, null]
});

describeConformance('the layer in docs/custom-layers.md', specimen(DiamondLayer));

describe('the suite fails a layer', () => {
  class WrongShape extends DiamondLayer {
    getShape(shape, row) {
      const shrunk = {
        billboardPolygon: (at, offsets) =>
          shape.billboardPolygon(
            at,
            offsets.map(offset => 0.9 * offset)
          )
      };
      super.getShape(shrunk, row);
    }
  }
  class WrongShader extends DiamondLayer {
    getShader() {
      const shader = super.getShader();
      return {...shader, vertex: shader.vertex.replace('getSize(row)', '$& * 1.2')};
    }
  }
  class ShortReach extends DiamondLayer {
    getReach() {
      return {pixels: 2};
    }
  }
  class Wasteful extends DiamondLayer {
    setProps(props) {
      super.setProps(props);
      this.refresh();
    }
  }

  test.each([
    ['whose CPU shape is too small', WrongShape, 0, /missed row|away and not/],
    ['whose shader draws too much', WrongShader, 0, /^pixel/],
    ['whose reach is too short', ShortReach, 0, /missed row/],
    ['that runs all accessors at every change', Wasteful, 1, /the trigger of getPosition ran/]
  ])('%s', async (_, Class, check, problem) => {
    await expect(conformanceChecks(specimen(Class))[check].run()).rejects.toThrow(problem);
  });
});
