// The readers of what services say. They load on demand, and word their errors to follow a subject.
import {describe} from '../../../src/describe.ts';
import {decodeText} from '../../../src/request/decode-text.ts';
import {parseJson} from '../../../src/request/parse-json.ts';
import type {Capabilities} from '../capabilities.ts';
import {isImage} from '../image-bytes.ts';
import type {FeatureInfo} from '../imagery.ts';
import {MAX_DOCUMENT_BYTES, type Reply} from '../reply.ts';
import {readArcGis} from './arcgis-service.ts';
import {repairBounds} from './bounds.ts';
import {addFallbacks} from './dimensions.ts';
import {faultIn, refuseReport, type Fault} from './fault.ts';
import {featuresInJson, featuresInXml, quoteLongIntegers, type JsonReply} from './feature-info.ts';
import {resolveLinks, resolvePageLinks} from './links.ts';
import {readTileJson} from './tile-json.ts';
import {readWms} from './wms-capabilities.ts';
import {readWmts} from './wmts-capabilities.ts';
import {parseXml, rootName} from './xml.ts';

export function readCapabilities(document: unknown): Promise<Capabilities> {
  return repairBounds(readOgc(document));
}

function readOgc(document: unknown): Capabilities {
  const content = typeof document === 'string' ? document : toBytes(document);
  if (content.length > MAX_DOCUMENT_BYTES) {
    throw new Error(`is larger than ${MAX_DOCUMENT_BYTES / 1e6} MB`);
  }
  const text = typeof content === 'string' ? content : decodeText(content).text;
  const root = rootName(text);
  if (root === 'WMS_Capabilities' || root === 'WMT_MS_Capabilities') return readWms(parseXml(text));
  if (root === 'Capabilities' && text.includes('/wmts')) return readWmts(parseXml(text));
  refuseReport(text);
  const isOtherService = root.endsWith('Capabilities');
  const found = isOtherService ? `<${root}>` : faultIn(text).message || 'nothing readable';
  throw new Error(`is not the capabilities of a WMS or a WMTS, but: ${found}`);
}

export function readMetadata(reply: Reply): Promise<Capabilities> {
  const text = textOf(reply);
  const json = isJson(text) ? readJson(reply) : null;
  const metadata = !json
    ? addFallbacks(readOgc(text))
    : 'tiles' in json || 'tilejson' in json
      ? readTileJson(json)
      : readArcGis(json);
  resolveLinks(metadata, reply.finalUrl);
  return repairBounds(metadata);
}

export function readJson(reply: Reply): object {
  return Object(parseJson(readInfoText(reply))) as object;
}

export function readInfoText(reply: Reply): string {
  if (isImage(reply.bytes)) throw new Error('is an image, and not text');
  const text = textOf(reply);
  refuseReport(text);
  const isPage =
    /^(html|body|table)$/i.test(rootName(text)) ||
    (/html/i.test(reply.headers.get('Content-Type') ?? '') && !isJson(text));
  return isPage ? resolvePageLinks(text, reply.finalUrl) : text;
}

export function readFeatures(reply: Reply): FeatureInfo[] {
  const text = readInfoText(reply);
  if (text.trim() === '') return [];
  if (isJson(text)) return featuresInJson(parseJson(quoteLongIntegers(text)) as JsonReply);
  if (!/^(html|)$/i.test(rootName(text))) return featuresInXml(parseXml(text));
  throw new Error(`is not GeoJSON, GML or Esri XML, but: ${faultIn(text).message}`);
}

export function readFault(reply: Reply): Fault {
  const fault = faultIn(textOf(reply));
  // A file with no words in it, such as a TIFF, at least has a type.
  const type = reply.bytes.length > 0 ? reply.headers.get('Content-Type') : null;
  return fault.message || !type ? fault : {message: type};
}

function textOf({bytes, headers}: Reply): string {
  return decodeText(bytes, {contentType: headers.get('Content-Type')}).text;
}

function isJson(text: string): boolean {
  return /^\s*\{/.test(text);
}

function toBytes(document: unknown): Uint8Array {
  if (ArrayBuffer.isView(document)) {
    return new Uint8Array(document.buffer, document.byteOffset, document.byteLength);
  }
  // By its tag, as it may come from another realm.
  if (Object.prototype.toString.call(document) === '[object ArrayBuffer]') {
    return new Uint8Array(document as ArrayBuffer);
  }
  throw new TypeError(`must be text or bytes, not ${describe(document)}`);
}
