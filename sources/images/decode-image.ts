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
  const head = String.fromCharCode(...bytes.subarray(0, 12));
  if (!/^(\x89PNG|\xff\xd8\xff|GIF8|RIFF|BM|....ftyp)/s.test(head)) {
    throw await faultOf(reply, 'image that a browser can show');
  }
  return readReply(reply, async () => {
    // A browser may decode half of a file, and leave the rest blank.
    if (isCutShort(head, bytes)) throw new Error('is an image that is cut short');
    return toBitmap(new Blob([bytes])).catch((cause: unknown) => {
      throw new Error('is a damaged image', {cause});
    });
  });
}

function isCutShort(head: string, bytes: Uint8Array): boolean {
  const lastOf = (...marks: number[]): number =>
    bytes.findLastIndex((_, at) => marks.every((mark, next) => bytes[at + next] === mark));
  // A PNG ends with the chunk IEND, and a JPEG's last scan with the marker FF D9.
  if (head.includes('PNG')) return lastOf(0x49, 0x45, 0x4e, 0x44) < 0;
  if (!head.startsWith('\xff')) return false;
  const end = lastOf(0xff, 0xd9);
  return end !== bytes.length - 2 && end < lastOf(0xff, 0xda) + 1;
}
