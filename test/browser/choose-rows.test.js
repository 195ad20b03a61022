import {Raycaster, Vector3} from 'three';
import {ScatterplotLayer} from 'three-strata/layers';
import {expect, test} from 'vitest';
import {createViewer, readPicture} from '../support/stage.js';

/** Shows the first row that the filter lets through. */
class FirstLayer extends ScatterplotLayer {
  static defaultProps = {data: [-20, 0, 20], getPosition: lng => [lng, 0], getRadius: 8};
  choices = 0;

  chooseRows({rowCount, isShown}) {
    this.choices++;
    return [[...Array(rowCount).keys()].find(isShown)];
  }
}

test('only the rows that a layer chooses are drawn, picked and met by rays', async () => {
  const viewer = createViewer();
  const {viewport, map} = viewer;
  const layer = new FirstLayer({data: null, radiusUnits: 'pixels'});
  layer.setProps({pickable: true});
  map.add(layer);
  const look = async () => {
    const picture = readPicture(viewer);
    const rowsWhere = isFound => [0, 1, 2].filter(row => isFound([20 * row - 20, 0]));
    const rayTo = at => new Raycaster(map.toLocal([...at, 100]), new Vector3(0, -1, 0));
    return [
      rowsWhere(at => picture.at(...viewport.project(at))[3] > 0),
      rowsWhere(at => rayTo(at).intersectObject(layer).length > 0),
      (await viewport.pickObjects({x: 0, y: 0, width: 240, height: 160})).map(hit => hit.index)
    ];
  };
  expect(await look()).toEqual([[0], [0], [0]]);
  layer.setProps({getFilterValue: lng => lng, filterRange: [10, 30]});
  expect(await look()).toEqual([[2], [2], [2]]);
  expect(layer.choices).toBe(2);
});
