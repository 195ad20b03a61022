import {expect, test} from 'vitest';
import released from '../release/0.1.0.exports.json';
import {describeExports} from '../support/describe-exports.js';

test('every released value is still exported, and every layer and widget has its released defaults', async () => {
  expect(released.layers.PathLayer).toMatchObject({getPath: 'row => "row.path"', widthScale: 1});
  expect(await describeExports()).toMatchObject(released);
});
