import {isCutShort, isImage} from './image-bytes.ts';
import type {Reply} from './reply.ts';
import {faultOf, readReply} from './service-client.ts';

/** As a texture wants it: the file's own values, times alpha. */
export function toBitmap(image: ImageBitmapSource): Promise<ImageBitmap> {
  return createImageBitmap(image, {premultiplyAlpha: 'premultiply', colorSpaceConversion: 'none'});
}

/** The image of a reply, or null for HTTP 204. Its bytes count, as servers mislabel both ways. */
export async function decodeImage(reply: Reply): Promise<ImageBitmap | null> {
  const {bytes, status} = reply;
  if (status === 204) return null;
  if (!isImage(bytes)) {
    throw await faultOf(reply, 'image that a browser can show');
  }
  return readReply(reply, async () => {
    // A browser may decode half of a file, and leave the rest blank.
    if (isCutShort(bytes)) throw new Error('is an image that is cut short');
    return toBitmap(new Blob([bytes])).catch((cause: unknown) => {
      throw new Error('is a damaged image', {cause});
    });
  });
}
