import {CompositeLayer} from 'three-strata';
import {BitmapLayer, IconLayer, TextLayer} from 'three-strata/layers';
import {describeConformance, GEOMETRY_ONLY, randomColor} from '../support/conformance.js';
import {paintCanvas, SYMBOL_ACCESSORS, symbolOutline, symbolRow} from '../support/symbols.js';

const FLAT = {billboard: false, sizeUnits: 'meters', sizeMaxPixels: 24};

const filled = (color, width = 64, height = 64) =>
  paintCanvas(width, height, context => {
    context.fillStyle = `rgb(${color})`;
    context.fillRect(0, 0, width, height);
  });

const iconMapping = {
  pin: {x: 0, y: 0, width: 24, height: 32, anchorY: 32, mask: true},
  flag: {x: 24, y: 8, width: 40, height: 32, anchorX: 3, mask: true}
};

const icons = style => ({
  create: props => new IconLayer(props),
  props: {
    ...style,
    ...SYMBOL_ACCESSORS,
    iconAtlas: filled([9, 9, 9]),
    iconMapping,
    getIcon: row => row.icon,
    getColor: row => row.color
  },
  createRow: site => ({
    ...symbolRow(site, style, [10, 28]),
    icon: site.random.oneOf(['pin', 'flag']),
    color: randomColor(site.random)
  }),
  outline(row, camera) {
    const {width, height, anchorX = width / 2, anchorY = height / 2} = iconMapping[row.icon];
    const box = [-anchorX, -anchorY, width - anchorX, height - anchorY];
    return [symbolOutline(camera, row, style, size => box.map(side => (side * size) / height))];
  },
  colorOf: row => row.color,
  degenerateRows: ({pixel, camera}) => [
    null,
    {position: camera.unproject(pixel), icon: 'toString'},
    {position: camera.unproject(pixel), icon: 'pin', size: -4},
    {position: camera.unproject(pixel), icon: 'pin', angle: NaN}
  ]
});

describeConformance('icons', icons({}));
describeConformance('flat icons in metres', icons(FLAT), GEOMETRY_ONLY);

const ruler = paintCanvas(1, 1, () => {}).getContext('2d');
ruler.font = '1000px sans-serif';

const labels = style => ({
  create: props => new TextLayer(props),
  props: {
    ...style,
    ...SYMBOL_ACCESSORS,
    fontFamily: 'sans-serif',
    lineHeight: 1.25,
    backgroundPadding: [1, 2, 3, 4],
    getText: row => row.text,
    getTextAnchor: row => row.anchor,
    getAlignmentBaseline: row => row.baseline,
    getColor: row => row.color,
    getBackgroundColor: row => row.color
  },
  createRow: site => ({
    ...symbolRow(site, style, [10, 15]),
    text: site.random.oneOf(['Oslo', 'AVA', 'Le\nMans', '東京', 'دبي']),
    anchor: site.random.oneOf(['start', 'middle', 'end']),
    baseline: site.random.oneOf(['top', 'center', 'bottom']),
    color: randomColor(site.random)
  }),
  outline(row, camera) {
    const lines = row.text.split('\n');
    const boxAt = size => {
      const width = (Math.max(...lines.map(line => ruler.measureText(line).width)) * size) / 1000;
      const height = lines.length * 1.25 * size;
      const left = {start: 0, middle: -width / 2, end: -width}[row.anchor];
      const top = {top: 0, center: -height / 2, bottom: -height}[row.baseline];
      const box = [left, top, left + width, top + height];
      return style.background ? box.map((side, at) => side + [-1, -2, 3, 4][at]) : box;
    };
    return [symbolOutline(camera, row, style, boxAt)];
  },
  ...(style.background ? {colorOf: row => row.color} : {isSparse: true}),
  degenerateRows: ({pixel, camera}) => [
    null,
    ...['', ' \n', '\ud800', {}].map(text => ({position: camera.unproject(pixel), text, size: 9})),
    {position: camera.unproject(pixel), text: 'a', size: 0},
    {position: camera.unproject(pixel), text: 'a', anchor: 'left'}
  ]
});

describeConformance('labels on backgrounds', labels({background: true}));
describeConformance('bare, flat labels in metres', labels(FLAT), GEOMETRY_ONLY);

/** The suite needs many rows, and a BitmapLayer is one. */
class Gallery extends CompositeLayer {
  #parts = null;

  renderLayers() {
    const {data, getBounds, getFilterValue, filterRange, updateTriggers} = this.props;
    if (this.#parts?.data !== data || this.#parts.trigger !== updateTriggers.getBounds) {
      const list = data.map(row => ({data: [row], image: row.image, bounds: getBounds(row)}));
      this.#parts = {data, trigger: updateTriggers.getBounds, list};
    }
    return this.#parts.list.map(part => new BitmapLayer({...part, getFilterValue, filterRange}));
  }
}

describeConformance('bitmaps', {
  create: props => new Gallery(props),
  props: {getBounds: row => row.bounds},
  createRow({pixel, camera, random}) {
    const [x, y] = camera.screenToWorld(pixel);
    const far = () => random.between(12, 22);
    // prettier-ignore
    const corners = [[-1, 1], [-1, -1], [1, -1], [1, 1]].map(([east, south]) =>
      camera.fromWorld([x + east * far(), y + south * far()])
    );
    const [[west, south], , [east, north]] = corners;
    const color = randomColor(random);
    // prettier-ignore
    const [bounds, ring] = random.oneOf([
      [corners, corners],
      [[west, south, east, north], [[west, south], [west, north], [east, north], [east, south]]]
    ]);
    return {bounds, ring, color, image: filled(color, 5, 3)};
  },
  outline: (row, camera) => [[row.ring.map(camera.project)]],
  colorOf: row => row.color,
  degenerateRows({pixel, camera}) {
    const at = camera.unproject(pixel);
    const image = filled([0, 0, 0]);
    return [
      {bounds: [...at, ...at], image},
      {bounds: [at, at, at, at], image},
      {bounds: [...at, ...at]}
    ];
  }
});
