import type {Capabilities} from './capabilities.ts';
import {documentReaders} from './document-readers.ts';
import {ServiceError} from './service-error.ts';

/**
 * Reads the capabilities of a WMS or a WMTS. It rejects with a `ServiceError` that has the service's
 * own message for an exception report, and for a document of over 32 MB or 100 levels.
 */
export async function parseCapabilities(
  document: string | ArrayBuffer | ArrayBufferView
): Promise<Capabilities> {
  try {
    const {readCapabilities} = await documentReaders.load();
    return await readCapabilities(document);
  } catch (cause) {
    throw ServiceError.from('The document', cause);
  }
}
