// For each kind of point, GeoJsonLayer's props and the names that the sublayer has for them.
import type {IconLayerProps} from '../icon/icon-layer.ts';
import type {ScatterplotLayerProps} from '../scatterplot/scatterplot-layer.ts';
import type {TextLayerProps} from '../text/text-props.ts';

export const CIRCLE_NAMES = {
  getPointRadius: 'getRadius',
  pointRadiusUnits: 'radiusUnits',
  pointRadiusScale: 'radiusScale',
  pointRadiusMinPixels: 'radiusMinPixels',
  pointRadiusMaxPixels: 'radiusMaxPixels',
  pointAntialiasing: 'antialiasing',
  pointBillboard: 'billboard'
} as const;

export const ICON_NAMES = {
  getIcon: 'getIcon',
  getIconSize: 'getSize',
  getIconColor: 'getColor',
  getIconAngle: 'getAngle',
  getIconPixelOffset: 'getPixelOffset',
  iconAtlas: 'iconAtlas',
  iconMapping: 'iconMapping',
  iconSizeBasis: 'sizeBasis',
  iconSizeUnits: 'sizeUnits',
  iconSizeScale: 'sizeScale',
  iconSizeMinPixels: 'sizeMinPixels',
  iconSizeMaxPixels: 'sizeMaxPixels',
  iconAlphaCutoff: 'alphaCutoff',
  iconBillboard: 'billboard',
  iconCollisionGroup: 'collisionGroup',
  getIconCollisionPriority: 'getCollisionPriority'
} as const;

export const TEXT_NAMES = {
  getText: 'getText',
  getTextSize: 'getSize',
  getTextColor: 'getColor',
  getTextAngle: 'getAngle',
  getTextPixelOffset: 'getPixelOffset',
  getTextAnchor: 'getTextAnchor',
  getTextAlignmentBaseline: 'getAlignmentBaseline',
  getTextBackgroundColor: 'getBackgroundColor',
  getTextBorderColor: 'getBorderColor',
  getTextBorderWidth: 'getBorderWidth',
  getTextCollisionPriority: 'getCollisionPriority',
  textSizeUnits: 'sizeUnits',
  textSizeScale: 'sizeScale',
  textSizeMinPixels: 'sizeMinPixels',
  textSizeMaxPixels: 'sizeMaxPixels',
  textBillboard: 'billboard',
  textFontFamily: 'fontFamily',
  textFontWeight: 'fontWeight',
  textLineHeight: 'lineHeight',
  textMaxWidth: 'maxWidth',
  textWordBreak: 'wordBreak',
  textOutlineWidth: 'outlineWidth',
  textOutlineColor: 'outlineColor',
  textBackground: 'background',
  textBackgroundPadding: 'backgroundPadding',
  textBackgroundBorderRadius: 'backgroundBorderRadius',
  textCollisionEnabled: 'collisionEnabled',
  textCollisionGroup: 'collisionGroup',
  textCollisionPadding: 'collisionPadding'
} as const;

type Renamed<Props, Names extends Record<string, keyof Props>> = {
  -readonly [Name in keyof Names]?: Props[Names[Name]];
};

/** The props of ScatterplotLayer, IconLayer and TextLayer, with the defaults that they have there. */
export type PointProps<Row> = Renamed<ScatterplotLayerProps<Row>, typeof CIRCLE_NAMES> &
  Renamed<IconLayerProps<Row>, typeof ICON_NAMES> &
  Renamed<TextLayerProps<Row>, typeof TEXT_NAMES>;
