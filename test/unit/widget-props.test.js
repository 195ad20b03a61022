import {MapRoot} from 'three-strata';
import {applyStyles, deepEqual, removeStyles, ScaleWidget, ZoomWidget} from 'three-strata/widgets';
import {expect, test} from 'vitest';

test('a widget merges props over its defaults, and leaves the given object alone', () => {
  const given = Object.freeze({zoomInLabel: 'Closer', placement: undefined});
  const widget = new ZoomWidget(given);
  expect([widget.id, widget.placement, widget.viewId]).toEqual(['zoom', 'top-left', null]);
  widget.setProps(Object.freeze({viewId: 'inset'}));
  expect(widget.props).toMatchObject({zoomInLabel: 'Closer', viewId: 'inset'});
  widget.setProps({zoomInLabel: undefined});
  expect(widget.props.zoomInLabel).toBe('Zoom in');
});

test('bad props are refused by name, and the old ones stay', () => {
  expect(() => new ZoomWidget({placement: 'top'})).toThrow(
    /"zoom": placement must be .* not "top"/
  );
  expect(() => new ZoomWidget({theme: 'blue'})).toThrow(/theme must be .* not "blue"/);
  const scale = new ScaleWidget();
  expect(() => scale.setProps({unit: 'miles', maxWidth: 5})).toThrow(/unit must be .* not "miles"/);
  expect(scale.props).toMatchObject({unit: 'metric', maxWidth: 100});
});

test('applyStyles and removeStyles take both spellings, and variables', () => {
  const element = document.createElement('div');
  element.style.width = '1px';
  const style = {marginTop: '2px', 'z-index': 0, '--myColor': 'red', color: null};
  applyStyles(element, style);
  expect(element.style.cssText).toBe('width: 1px; margin-top: 2px; z-index: 0; --myColor: red;');
  removeStyles(element, style);
  expect(element.style.cssText).toBe('width: 1px;');
});

test('deepEqual looks as deep as it is told, into plain data alone', () => {
  const cycle = () => {
    const ring = {list: [NaN]};
    return Object.assign(ring, {ring});
  };
  expect(deepEqual(cycle(), cycle())).toBe(true);
  expect([0, 1, 2].map(depth => deepEqual({a: [1]}, {a: [1]}, depth))).toEqual([
    false,
    false,
    true
  ]);
  expect(deepEqual({a: undefined}, {b: undefined})).toBe(false);
  expect(deepEqual([], {})).toBe(false);
  expect(deepEqual(new Date(1), new Date(2))).toBe(false);
  expect(deepEqual(new MapRoot(), new MapRoot())).toBe(false);
});
