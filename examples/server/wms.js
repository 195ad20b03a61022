// A small WMS 1.3.0 and 1.1.1 for the examples: GetCapabilities, GetMap, GetFeatureInfo and legends.
import {TIMES} from './daylight.js';
import {LAYERS, paintLegend, paintWorld, PROJECTIONS, STYLES, unproject} from './paint-world.js';
import {countryAt} from './world.js';

const MAX_SIZE = 4096;
const FORMATS = {'image/png': 'png', 'image/jpeg': 'jpeg'};

const INFO_FORMATS = {
  'application/json': countries =>
    JSON.stringify({
      type: 'FeatureCollection',
      features: countries.map(properties => ({type: 'Feature', properties, geometry: null}))
    }),
  'text/plain': countries => countries.map(({name}) => name).join('\n')
};
const ALL_LAYERS = {...LAYERS, night: 'Night on 21 June 2025'};

const escapeXml = text => text.replace(/[<>&"]/g, character => `&#${character.charCodeAt(0)};`);

export async function serveWms(request, response) {
  const url = new URL(request.originalUrl ?? request.url, `http://${request.headers.host}`);
  const query = Object.fromEntries(
    [...url.searchParams].map(([name, value]) => [name.toUpperCase(), value])
  );
  const send = (type, body) => response.writeHead(200, {'Content-Type': type}).end(body);
  try {
    const operation = query.REQUEST?.toLowerCase();
    if (operation === 'getcapabilities')
      return send('text/xml', capabilities(url.origin + url.pathname));
    if (operation === 'getfeatureinfo') {
      const format = oneOf(INFO_FORMATS, query.INFO_FORMAT, 'INFO_FORMAT');
      return send(`${format}; charset=utf-8`, INFO_FORMATS[format](findCountries(query)));
    }
    if (operation === 'getlegendgraphic') {
      const name = oneOf(ALL_LAYERS, query.LAYER === 'base' ? 'land' : query.LAYER, 'LAYER');
      const style = oneOf(STYLES, query.STYLE || 'light', 'STYLE');
      return send('image/png', await paintLegend({name, style}).encode('png'));
    }
    if (operation !== 'getmap') throw new Error(`REQUEST=${query.REQUEST} is not offered`);
    const format = oneOf(FORMATS, query.FORMAT, 'FORMAT');
    send(format, await paintWorld(readGetMap(query)).encode(FORMATS[format]));
  } catch (error) {
    send(
      'text/xml',
      `<ServiceExceptionReport version="1.3.0" xmlns="http://www.opengis.net/ogc">` +
        `<ServiceException>${escapeXml(error.message)}</ServiceException></ServiceExceptionReport>`
    );
  }
}

function oneOf(offered, value, name) {
  if (Object.hasOwn(offered, value)) return value;
  throw new Error(`${name} must be one of ${Object.keys(offered).join(', ')}, not "${value}"`);
}

function readGetMap({
  VERSION,
  CRS,
  SRS,
  BBOX = '',
  WIDTH,
  HEIGHT,
  LAYERS: names = '',
  STYLES: styles = '',
  TRANSPARENT,
  TIME = TIMES.default
}) {
  const crs = oneOf(PROJECTIONS, (CRS ?? SRS)?.toUpperCase(), 'CRS');
  const edges = BBOX.split(',').map(Number);
  const box =
    crs === 'EPSG:4326' && VERSION !== '1.1.1' ? [1, 0, 3, 2].map(at => edges[at]) : edges;
  if (!(box[0] < box[2] && box[1] < box[3] && box.every(Number.isFinite)))
    throw new Error(`BBOX=${BBOX} is no box`);
  const [width, height] = [WIDTH, HEIGHT].map(Number);
  if (![width, height].every(size => Number.isInteger(size) && size > 0 && size <= MAX_SIZE)) {
    throw new Error(`WIDTH and HEIGHT must be 1 to ${MAX_SIZE}, not ${WIDTH} and ${HEIGHT}`);
  }
  const layers = names.split(',').flatMap((name, at) => {
    const style = oneOf(STYLES, styles.split(',')[at] || 'light', 'STYLES');
    const parts = name === 'base' ? Object.keys(LAYERS) : [oneOf(ALL_LAYERS, name, 'LAYERS')];
    return parts.map(part => ({name: part, style}));
  });
  return {
    layers,
    crs,
    box,
    width,
    height,
    transparent: TRANSPARENT?.toUpperCase() === 'TRUE',
    time: Date.parse(TIME)
  };
}

function findCountries(query) {
  const {crs, box, width, height} = readGetMap(query);
  const x = box[0] + ((Number(query.I ?? query.X) + 0.5) / width) * (box[2] - box[0]);
  const y = box[3] - ((Number(query.J ?? query.Y) + 0.5) / height) * (box[3] - box[1]);
  const country = countryAt(unproject(crs, [x, y]));
  return country ? [country] : [];
}

function capabilities(address) {
  const each = (object, write) => Object.entries(object).map(write).join('');
  const link = `<OnlineResource xlink:type="simple" xlink:href="${escapeXml(address)}?"/>`;
  const get = `<DCPType><HTTP><Get>${link}</Get></HTTP></DCPType>`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<WMS_Capabilities version="1.3.0" xmlns="http://www.opengis.net/wms" xmlns:xlink="http://www.w3.org/1999/xlink">
  <Service>
    <Name>WMS</Name><Title>Natural Earth countries</Title>${link}
    <MaxWidth>${MAX_SIZE}</MaxWidth><MaxHeight>${MAX_SIZE}</MaxHeight>
  </Service>
  <Capability>
    <Request>
      <GetCapabilities><Format>text/xml</Format>${get}</GetCapabilities>
      <GetMap>${each(FORMATS, ([format]) => `<Format>${format}</Format>`)}${get}</GetMap>
      <GetFeatureInfo>${each(INFO_FORMATS, ([format]) => `<Format>${format}</Format>`)}${get}</GetFeatureInfo>
      <sld:GetLegendGraphic xmlns:sld="http://www.opengis.net/sld"><Format>image/png</Format>${get}</sld:GetLegendGraphic>
    </Request>
    <Exception><Format>XML</Format></Exception>
    <Layer>
      <Title>World</Title>
      ${each(PROJECTIONS, ([crs]) => `<CRS>${crs}</CRS>`)}
      <EX_GeographicBoundingBox>
        <westBoundLongitude>-180</westBoundLongitude><eastBoundLongitude>180</eastBoundLongitude>
        <southBoundLatitude>-90</southBoundLatitude><northBoundLatitude>90</northBoundLatitude>
      </EX_GeographicBoundingBox>
      <BoundingBox CRS="EPSG:3857" minx="-20037508" miny="-20037508" maxx="20037508" maxy="20037508"/>
      <Attribution><Title>Natural Earth</Title></Attribution>
      ${each(STYLES, ([style]) => `<Style><Name>${style}</Name><Title>${style}</Title></Style>`)}
      <Layer queryable="1">
        <Name>base</Name><Title>Base map</Title>
        ${each(LAYERS, ([name, title]) => `<Layer queryable="${+(name === 'land')}"><Name>${name}</Name><Title>${title}</Title></Layer>`)}
      </Layer>
      <Layer>
        <Name>night</Name><Title>${ALL_LAYERS.night}</Title>
        <KeywordList><Keyword>daylight</Keyword><Keyword>solstice</Keyword></KeywordList>
        <Dimension name="time" units="ISO8601" default="${TIMES.default}">${TIMES.start}/${TIMES.end}/PT1H</Dimension>
        <MetadataURL type="WMS"><Format>text/xml</Format><OnlineResource xlink:href="?REQUEST=GetCapabilities"/></MetadataURL>
      </Layer>
    </Layer>
  </Capability>
</WMS_Capabilities>`;
}
