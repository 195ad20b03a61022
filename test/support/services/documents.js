// Small documents in the shapes that real services give.

export const HALF = 20037508.3427892;
const XLINK = 'xmlns:xlink="http://www.w3.org/1999/xlink"';

export const link = href => `<OnlineResource xlink:href="${href.replaceAll('&', '&amp;')}"/>`;
export const style = (name, legend) =>
  `<Style><Name>${name}</Name><LegendURL>${link(legend)}</LegendURL></Style>`;
export const report = message =>
  `<ServiceExceptionReport><ServiceException>${message}</ServiceException></ServiceExceptionReport>`;

/** `layers` go inside a root layer that offers `crs`. */
export function wms(layers, options = {}) {
  const {version = '1.3.0', crs = 'EPSG:4326 EPSG:3857', info = [], href = '/wms?'} = options;
  const root = version === '1.3.0' ? 'WMS_Capabilities' : 'WMT_MS_Capabilities';
  const get = `<DCPType><HTTP><Get>${link(href)}</Get></HTTP></DCPType>`;
  return `<${root} version="${version}" ${XLINK}><Service><Title>T</Title>${options.service ?? ''}</Service>
    <Capability><Request><GetMap><Format>image/png</Format>${get}</GetMap>
    <GetFeatureInfo>${info.map(format => `<Format>${format}</Format>`).join('')}</GetFeatureInfo>
    ${options.operations ?? ''}</Request><Layer><CRS>${crs}</CRS>${layers}</Layer></Capability></${root}>`;
}

/** One layer, `a`, on a grid of seven levels that halve. `kvp` is where it takes queries. */
export function wmts(layer, options = {}) {
  const {kvp, crs = 'EPSG:3857', corner = [-HALF, HALF], scale = 559082264.0287178} = options;
  const {name = 'a', limits = '', set = ''} = options;
  const matrices = [0, 1, 2, 3, 4, 5, 6].map(
    z => `<TileMatrix><Identifier>${z}</Identifier><ScaleDenominator>${scale / 2 ** z}</ScaleDenominator>
      <TopLeftCorner>${corner.join(' ')}</TopLeftCorner><TileWidth>256</TileWidth><TileHeight>256</TileHeight>
      <MatrixWidth>${2 ** z}</MatrixWidth><MatrixHeight>${2 ** z}</MatrixHeight></TileMatrix>`
  );
  const operation = `<OperationsMetadata><Operation name="GetTile"><DCP><HTTP><Get xlink:href="${kvp}"/>
    </HTTP></DCP></Operation></OperationsMetadata>`;
  return `<Capabilities xmlns="http://www.opengis.net/wmts/1.0" ${XLINK}>${kvp ? operation : ''}<Contents>
    <Layer><Identifier>${name}</Identifier><Format>image/png</Format>
    <TileMatrixSetLink><TileMatrixSet>g</TileMatrixSet>${limits}</TileMatrixSetLink>${layer}</Layer>
    <TileMatrixSet><Identifier>g</Identifier><SupportedCRS>${crs}</SupportedCRS>${set}${matrices.join('')}
    </TileMatrixSet></Contents></Capabilities>`;
}

export const resource = path =>
  `<ResourceURL resourceType="tile" format="image/png" template="${path}/{TileMatrix}/{TileCol}/{TileRow}"/>`;

export const DAYS =
  '<Dimension><Identifier>Time</Identifier><Default>2024-03-09</Default><Value>2024-03-01/2024-03-09/P1D</Value></Dimension>';

const MERCATOR = {wkid: 102100, latestWkid: 3857};

export const arcGis = more =>
  JSON.stringify({
    currentVersion: 11.1,
    mapName: 'Town',
    capabilities: 'Map,Query',
    fullExtent: {xmin: -HALF, ymin: -HALF, xmax: HALF, ymax: HALF, spatialReference: MERCATOR},
    ...more
  });

export const TILE_INFO = {
  rows: 256,
  cols: 256,
  origin: {x: -HALF, y: HALF},
  spatialReference: MERCATOR,
  lods: [0, 1, 2, 3, 4, 5].map(level => ({level, resolution: HALF / 128 / 2 ** level}))
};
