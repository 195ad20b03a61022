// Without these, a wrong alias would test the newest peers in Chromium four times over.
import {version as fiberVersion} from '@react-three/fiber/package.json';
import {version} from 'react';
import {REVISION} from 'three';
import {expect, inject, test} from 'vitest';

const peers = inject('peers');

test.runIf(peers)('the peers are those that were asked for', () => {
  expect([REVISION, fiberVersion, version]).toEqual([
    peers.three.split('.')[1],
    peers['@react-three/fiber'],
    expect.stringContaining(peers.react)
  ]);
});

test('the browser is the one that was asked for', () => {
  const marks = {chromium: /Chrome\//, firefox: /Firefox\//, webkit: /Version\/.* Safari\//};
  expect(navigator.userAgent).toMatch(marks[inject('browser')]);
});
