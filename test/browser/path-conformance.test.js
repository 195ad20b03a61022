import {PathLayer} from 'three-strata/layers';
import {describeConformance, GEOMETRY_ONLY, randomColor} from '../support/conformance.js';
import {degeneratePaths, randomPath, strokeOutline} from '../support/stroke-outline.js';

const specimen = style => ({
  create: props => new PathLayer(props),
  props: {
    ...style,
    getPath: row => row.path,
    getWidth: row => row.width,
    getColor: row => row.color
  },
  createRow(site) {
    const {random, metersPerPixel} = site;
    const level = random.oneOf([0, 10]);
    const path = randomPath(
      site,
      () => (style.billboard ? random.between(0, 15) : level) * metersPerPixel
    );
    if (path.length > 3 && random.oneOf([true, false])) path.push(path[0]);
    const unit = style.widthUnits === 'pixels' ? 1 : metersPerPixel;
    return {path, width: random.between(3, 11) * unit, color: randomColor(random)};
  },
  outline: (row, camera) => strokeOutline(camera, row.path.map(camera.toWorld), row.width, style),
  colorOf: row => row.color,
  degenerateRows: site => [null, {}, ...degeneratePaths(site).map(path => ({path}))]
});

const ROUND = {capRounded: true, jointRounded: true};

describeConformance('flat paths in metres, with miters', specimen({}));
describeConformance(
  'flat round paths in pixels',
  specimen({...ROUND, widthUnits: 'pixels'}),
  GEOMETRY_ONLY
);
describeConformance(
  'billboards with limits, and short miters',
  specimen({billboard: true, miterLimit: 1.5, widthMinPixels: 5, widthMaxPixels: 9}),
  GEOMETRY_ONLY
);
