import {ArcLayer, LineLayer, TripsLayer} from 'three-strata/layers';
import {describeConformance, GEOMETRY_ONLY, randomColor} from '../support/conformance.js';
import {degeneratePaths, randomPath, strokeOutline} from '../support/stroke-outline.js';

const ON_SCREEN = {billboard: true, widthUnits: 'pixels'};
const mix = (from, to, share) => from.map((value, at) => value + (to[at] - value) * share);

const links = {
  props: {
    getSourcePosition: row => row.path[0],
    getTargetPosition: row => row.path[1],
    getWidth: row => row.width
  },
  createRow: site => ({
    path: randomPath(site, () => site.random.between(0, 8) * site.metersPerPixel),
    width: site.random.between(4, 10),
    height: site.random.between(0.3, 1),
    tilt: site.random.between(-60, 60),
    color: randomColor(site.random)
  }),
  colorOf: row => row.color,
  degenerateRows: site => [null, ...degeneratePaths(site).map(path => ({path}))]
};

describeConformance('lines', {
  ...links,
  create: props => new LineLayer(props),
  props: {...links.props, getColor: row => row.color},
  outline: (row, camera) =>
    strokeOutline(camera, row.path.slice(0, 2).map(camera.toWorld), row.width, ON_SCREEN)
});

const SEGMENTS = 6;

describeConformance('arcs', {
  ...links,
  create: props => new ArcLayer(props),
  props: {
    ...links.props,
    numSegments: SEGMENTS,
    getHeight: row => row.height,
    getTilt: row => row.tilt,
    getSourceColor: row => row.color,
    getTargetColor: row => row.color
  },
  outline(row, camera) {
    const [from, to] = row.path.map(camera.toWorld);
    const [east, south] = [to[0] - from[0], to[1] - from[1]];
    const tilt = (row.tilt * Math.PI) / 180;
    const top = [south * Math.sin(tilt), -east * Math.sin(tilt)];
    top.push(Math.hypot(east, south) * Math.cos(tilt));
    const points = Array.from({length: SEGMENTS + 1}, (_, step) => {
      const angle = (Math.PI * step) / SEGMENTS;
      return mix(from, to, Math.sin(angle / 2) ** 2).map(
        (value, at) => value + (top[at] * row.height * Math.sin(angle)) / 2
      );
    });
    return strokeOutline(camera, points, row.width, {...ON_SCREEN, jointRounded: true});
  }
});

const NOW = Date.UTC(2026, 5, 1);

/** Each trip passes a vertex every second, and is `progress` vertices along. */
const trips = style => ({
  create: props => new TripsLayer(props),
  props: {
    ...style,
    currentTime: NOW,
    fadeTrail: false,
    getPath: row => row.path,
    getTimestamps: row => row.path.map((_, at) => NOW + 1000 * (at - row.progress)),
    getWidth: row => row.width,
    getColor: row => row.color
  },
  createRow(site) {
    const path = randomPath(site);
    const progress = site.random.oneOf([0.75, 1, 1.5, 2.25, 9]);
    return {path, progress, width: site.random.between(4, 10), color: randomColor(site.random)};
  },
  outline({path, progress, width}, camera) {
    const all = path.map(camera.toWorld);
    const points = all.slice(0, Math.ceil(progress));
    const next = all[points.length];
    if (next) points.push(mix(points.at(-1), next, progress - points.length + 1));
    return strokeOutline(camera, points, width, style);
  },
  colorOf: row => row.color,
  degenerateRows: site => [null, ...degeneratePaths(site).map(path => ({path, progress: 1.5}))]
});

describeConformance('trips', trips({widthUnits: 'pixels'}));
describeConformance(
  'round trips that face the camera',
  trips({...ON_SCREEN, capRounded: true, jointRounded: true}),
  GEOMETRY_ONLY
);
