import type {Position} from 'geojson';
import type {GeoOverlay} from '../../sources/files/geo-file.ts';
import type {AnyLayer, LayerProps} from '../../src/index.ts';
import {BitmapLayer} from '../bitmap/bitmap-layer.ts';
import {IconLayer} from '../icon/icon-layer.ts';
import {PathLayer} from '../path/path-layer.ts';
import {PolygonLayer, type PolygonLayerProps} from '../polygon/polygon-layer.ts';
import {SolidPolygonLayer} from '../polygon/solid-polygon-layer.ts';
import {ScatterplotLayer} from '../scatterplot/scatterplot-layer.ts';
import {TextLayer} from '../text/text-layer.ts';
import type {Batch, Part} from './batch.ts';
import type {FileImages} from './file-images.ts';

/** What all of a file's sublayers are made with. */
export interface Setting {
  images: FileImages;
  pointRadius: number;
  labels: boolean;
  collisionGroup: string;
  filter: Pick<LayerProps<object>, 'getFilterValue' | 'filterRange'>;
  visible: boolean;
  /** Whether the rows are those of several folders. */
  isShared?: boolean;
}

/** In pixels, at a scale of 1, as in Google Earth. */
const ICON_SIZE = 32;
const LABEL_SIZE = 13;
const DARK = [20, 20, 20, 220];

type Polygons = Part<Position[][]>;

const FILL = {
  getPolygon: (part: Polygons) => part.shape,
  getFillColor: (part: Polygons) => part.look.fillColor
};
const OUTLINE = {
  getLineColor: part => part.look.outlineColor,
  getLineWidth: part => part.look.lineWidth,
  lineWidthUnits: 'pixels',
  lineJointRounded: true
} satisfies PolygonLayerProps<Polygons>;

/** None for an overlay whose picture could not be had. */
export function overlayLayer(
  {image, corners, color, properties}: GeoOverlay,
  {images, visible}: Pick<Setting, 'images' | 'visible'>,
  opacity = 1
): AnyLayer[] {
  const url = images.urlOf(image);
  if (!url) return [];
  const layer = new BitmapLayer({
    id: typeof properties.name === 'string' && properties.name ? properties.name : 'Overlay',
    visible,
    image: url,
    bounds: [corners[0], corners[1], corners[2], corners[3]],
    imageCoordinateSystem: 'lnglat',
    tintColor: color.slice(0, 3),
    opacity: (opacity * color[3]) / 255,
    pickable: false
  });
  return [layer];
}

/** The layers that cover the ground. They go under the subfolders. */
export function groundLayers(batch: Batch, setting: Setting): AnyLayer[] {
  const overlays = batch.overlays.flatMap(overlay => overlayLayer(overlay, setting));
  const ifAny = layerMaker(setting);
  return [
    ...overlays,
    ...ifAny('Walls', batch.walls, own => new SolidPolygonLayer({...own, ...FILL})),
    ...ifAny('Areas', batch.areas, own => new PolygonLayer({...own, ...FILL, ...OUTLINE})),
    ...ifAny(
      'Bodies',
      batch.bodies,
      own =>
        new SolidPolygonLayer({...own, ...FILL, extruded: true, getElevation: part => part.height})
    ),
    ...ifAny(
      'Outlines',
      batch.outlines,
      own => new PolygonLayer({...own, ...FILL, ...OUTLINE, filled: false})
    )
  ];
}

/** Lines, points and labels. They go over the subfolders. */
export function markLayers(batch: Batch, setting: Setting): AnyLayer[] {
  const {images, pointRadius} = setting;
  const ifAny = layerMaker(setting);
  const radiusOf = ({feature, look}: Part<Position>): number =>
    look.pointScale * (images.hasIcon(feature.placemark?.style) ? ICON_SIZE / 2 : pointRadius);
  return [
    ...ifAny(
      'Lines',
      batch.lines,
      own =>
        new PathLayer<Part<Position[]>>({
          ...own,
          getPath: part => part.shape,
          getColor: part => part.look.lineColor,
          getWidth: part => part.look.lineWidth,
          widthUnits: 'pixels',
          jointRounded: true,
          capRounded: true,
          billboard: true
        })
    ),
    ...ifAny(
      'Points',
      // Until their pictures are decoded icons are dots, so that the layer has its bounds at once.
      images.isLoaded ? batch.dots : [...batch.dots, ...batch.icons],
      own =>
        new ScatterplotLayer({
          ...own,
          getPosition: part => part.shape,
          getFillColor: part => part.look.pointColor,
          getRadius: part => part.look.pointScale,
          radiusScale: pointRadius,
          radiusUnits: 'pixels',
          stroked: true,
          getLineColor: DARK,
          lineWidthUnits: 'pixels',
          billboard: true
        })
    ),
    ...ifAny(
      'Icons',
      images.isLoaded ? batch.icons : [],
      own =>
        new IconLayer({
          ...own,
          getPosition: part => part.shape,
          getIcon: part => images.iconOf(part.feature.placemark?.style),
          getSize: part => ICON_SIZE * part.look.pointScale,
          getAngle: part => -(part.feature.placemark?.style.iconHeading ?? 0),
          getColor: part => part.look.pointColor
        })
    ),
    ...ifAny(
      'Labels',
      setting.labels ? batch.labels : [],
      own =>
        new TextLayer({
          ...own,
          getPosition: part => part.shape,
          getText: part => String(part.feature.properties.name),
          getColor: part => part.look.labelColor,
          getSize: part => LABEL_SIZE * part.look.labelScale,
          getTextAnchor: 'start',
          getPixelOffset: part => [radiusOf(part) + 3, 0],
          fontFamily: 'system-ui, sans-serif',
          outlineWidth: 2,
          outlineColor: DARK,
          collisionGroup: setting.collisionGroup,
          updateTriggers: {getPixelOffset: pointRadius}
        })
    )
  ];
}

/** A layer is made only where it has rows. */
function layerMaker({filter, visible, isShared}: Setting) {
  return <Row extends Part<unknown>>(
    name: string,
    data: Row[],
    create: (own: LayerProps<Row>) => AnyLayer
  ): AnyLayer[] => {
    if (data.length === 0) return [];
    if (isShared) return [create({...filter, id: `${name} (shared)`, data, rowGroupOf: batchOf})];
    return [create({...filter, id: visible ? name : `${name} (hidden)`, data, visible})];
  };
}

function batchOf({batch}: Part<unknown>): Batch {
  return batch;
}
