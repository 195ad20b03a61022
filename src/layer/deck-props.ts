import type {Alternatives} from '../props/unknown-names.ts';

const NOT_NEEDED = 'it is not needed';
const NO_SUCH = 'there is nothing like it';

/** deck.gl's props that every layer lacks, and those of its extensions. */
export const DECK_PROPS: Alternatives = {
  modelMatrix: "set the layer's position, rotation and scale",
  'coordinateSystem coordinateOrigin': "give degrees, or use the map's projection and origin",
  'parameters getPolygonOffset': 'use depthTest, blending and the order of the layers',
  extensions: 'filterRange, getDashArray and collisionGroup need none',
  'collisionGroup collisionEnabled getCollisionPriority':
    'only labels and icons collide, in a collisionGroup',
  shadowEnabled: 'use castShadow and receiveShadow',
  'dataComparator _dataDiff': 'use layer.refresh() and layer.append()',
  'dataTransform fetch': 'use loadOptions, or give data as a promise',
  wrapLongitude: "lines take the short way; see the map's repeat",
  'filterEnabled filterSoftRange filterCategories getFilterCategory': 'use filterRange',
  'operation maskId clipBounds brushingRadius getFillPattern getOffset dashJustified dashUnits':
    NO_SUCH,
  'colorFormat positionFormat antialiasing lineAntialiasing gpuAggregation _normalize _windingOrder':
    NOT_NEEDED,
  'characterSet fontSettings textCharacterSet textFontSettings': NOT_NEEDED
};

export const DECK_ATTRIBUTES: Alternatives = {
  'instancePositions instanceColors instanceFillColors': 'name a column as its accessor',
  'vertexValid instanceVertexValid': 'give polygons with holes as rows'
};

const CIRCLES = {getColor: 'use getFillColor and getLineColor'};
const PATHS = {rounded: 'use capRounded and jointRounded', _pathType: NOT_NEEDED};

/** Names that only one kind of layer has in deck.gl. On another they may well be the user's own. */
export const DECK_PROPS_BY_LAYER: Partial<Record<string, Alternatives>> = {
  ScatterplotLayer: {
    ...CIRCLES,
    'outline strokeWidth': 'use stroked and getLineWidth',
    getPixelOffset: 'use an IconLayer'
  },
  ColumnLayer: {...CIRCLES, 'vertices flatShading': 'use diskResolution, or a MeshLayer'},
  PathLayer: PATHS,
  TripsLayer: PATHS,
  SolidPolygonLayer: {_full3d: 'use a MeshLayer'},
  GeoJsonLayer: {
    getRadius: 'use getPointRadius',
    getCollisionPriority: 'use getTextCollisionPriority or getIconCollisionPriority',
    _full3d: 'use a MeshLayer'
  },
  BitmapLayer: {_imageCoordinateSystem: 'use imageCoordinateSystem'},
  IconLayer: {onIconError: 'use onError'},
  TextLayer: {backgroundColor: 'use background and getBackgroundColor', getContentBox: NO_SUCH},
  HeatmapLayer: {
    aggregation: 'weights are summed',
    'weightsTextureSize debounceTimeout': NOT_NEEDED
  },
  HexagonLayer: {hexagonAggregator: 'use radius and gridOrigin'},
  MeshLayer: {
    'scenegraph texture wireframe _lighting': "give three's objects as mesh and material",
    getTransformMatrix: 'use getOrientation, getScale and getTranslation',
    '_animations getAnimator getScene onFirstDraw textureParameters': NO_SUCH
  },
  TileSourceLayer: {
    'renderSubLayers getTileData refinementStrategy debounceTime zRange':
      'it loads and draws images by itself',
    'onTileLoad onTileError onTileUnload onViewportLoad': 'use onImageLoad and onImageLoadError',
    maxCacheSize: 'use maxCacheByteSize',
    'visibleMinZoom visibleMaxZoom': 'use a layerFilter',
    zoomOffset: 'use tileSize'
  }
};
