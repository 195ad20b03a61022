// @vitest-environment node
// Nothing that was released goes or narrows. Another test holds three-strata.api.md to the build.
import {readFileSync} from 'node:fs';
import {beforeAll, expect, test} from 'vitest';
import {findBreaks} from '../support/api-comparison.js';

const RELEASED = readFileSync('test/release/0.1.0.api.md', 'utf8');

/** All are made in one report. Each is a text of the released report, what takes its place, and what must be said of that. */
// prettier-ignore
const BREAKS = {
  'a removed export': ['        deepEqual,\n', '', 'core.deepEqual is gone'],
  'a removed type': ['        StackQuery,\n', '', 'core.StackQuery is gone'],
  'a removed method': ['    redraw(): void;\n', '', '.redraw is gone'],
  'a removed protected method': ['    protected requestRender(): void;\n', '', '.requestRender is gone'],
  'a removed prop': ['    greatCircle?: boolean;\n', '', '.greatCircle is gone'],
  'a removed option of an unexported type': ['    includeHidden?: boolean;\n', '', '.includeHidden is gone'],
  'a removed field of a result': ['    sourceLayer: Layer;\n', '', '.sourceLayer is gone'],
  'a narrowed parameter': ['refresh(indices?: Iterable<number>)', 'refresh(indices?: number[])', 'refresh(indices)'],
  'a parameter that takes no null': ['fitBounds(bounds: Bounds | null', 'fitBounds(bounds: Bounds', 'fitBounds(bounds)'],
  'a parameter that needs a subclass': ['shows(layer: AnyLayer)', 'shows(layer: ScatterplotLayer | CompositeLayer)', 'shows(layer)'],
  'a new required parameter': ['disconnect(): void', 'disconnect(all: boolean): void', 'disconnect() needs more arguments'],
  'a narrowed prop': ["'equirectangular' | 'cartesian' |", "'cartesian' |", '.projection'],
  'an accessor that takes no constant': ['getTilt?: Accessor<Row, number>', 'getTilt?: (row: Row) => number', '.getTilt'],
  'a prop that is now required': ['numSegments?:', 'numSegments:', '.numSegments has become required'],
  'a new required prop': ['diskResolution?: number;', '$& bow: number;', '.bow is new and required'],
  'a new abstract method': ['abstract renderLayers(): Rendered;', '$& abstract tally(): number;', '.tally is new and required'],
  'a hidden method': ['    whenIdle()', '    protected whenIdle()', '.whenIdle has become protected'],
  'a removed setter': ['    set coordinate(coordinate: Position);\n', '', '.coordinate has become readonly'],
  'a result that may be missing': ['project(position: Position): Pixel', '$& | null', 'project()'],
  'a changed result inside a promise': ['Promise<Hit<Row>[]>', 'Promise<Set<Hit<Row>>>', 'pickObjects()'],
  'a handler that gets less': ['((error: LayerError) => void) | null;\n    onViewStateChange', '((error: Error) => void) | null;\n    onViewStateChange', '.onError']
};

/** These are made in another. */
const GROWTH = [
  ['        GeoAnchor,\n', '$&        Column,\n'],
  ['redraw(): void;', 'redraw(now?: boolean): boolean; pause(): void;'],
  ['greatCircle?: boolean;', "greatCircle?: boolean | 'auto'; bow?: number;"],
  ['refresh(indices?: Iterable<number>)', 'refresh(indices?: Iterable<number> | number)'],
  ["'equirectangular' | 'cartesian' |", "$& 'globe' |"],
  ["service: 'WMS' |", "$& 'TileJSON' |"],
  ['readonly number[] | Texture>>', 'readonly number[] | Texture | Vector3>>'],
  ['sourceLayer: Layer;', '$& copy: number;'],
  ['getTilt: NumberColumn;', '$& getBow: NumberColumn;'],
  ['protected onChange?(): void;', '$& protected onHide?(): void;'],
  [/\bHiddenOption\b/g, 'Concealment'],
  [/\bLinkLayer\b/g, 'SpanLayer'],
  [/\bInlineData\b/g, 'Rows']
];

function edit(report, [text, instead]) {
  const edited = report.replace(text, instead);
  if (edited === report) throw new Error(`The report has no ${text}`);
  return edited;
}

let today, grown, broken;
beforeAll(() => {
  [today, grown, broken] = findBreaks(RELEASED, [
    readFileSync('three-strata.api.md', 'utf8'),
    GROWTH.reduce(edit, RELEASED),
    Object.values(BREAKS).reduce(edit, RELEASED)
  ]);
});

test('the API has all that was released', () => {
  expect(today).toEqual([]);
});

test('additions, wider inputs and renamed helper types are no breaks', () => {
  expect(grown).toEqual([]);
});

test.each(Object.keys(BREAKS))('%s is a break', name => {
  expect(broken).toContainEqual(expect.stringContaining(BREAKS[name][2]));
});
