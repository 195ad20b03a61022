/** Whether a file starts as an image does that browsers can show. */
export function isImage(bytes: Uint8Array): boolean {
  const head = String.fromCharCode(...bytes.subarray(0, 12));
  return /^(\x89PNG|\xff\xd8\xff|GIF8|RIFF|BM....\0\0|....ftyp)/s.test(head);
}

export function isCutShort(image: Uint8Array): boolean {
  const lastOf = (...marks: number[]): number =>
    image.findLastIndex((_, at) => marks.every((mark, next) => image[at + next] === mark));
  // A PNG ends with the chunk IEND, and a JPEG's last scan with the marker FF D9.
  if (image[0] === 0x89) return lastOf(0x49, 0x45, 0x4e, 0x44) < 0;
  if (image[0] !== 0xff) return false;
  const end = lastOf(0xff, 0xd9);
  return end !== image.length - 2 && end < lastOf(0xff, 0xda) + 1;
}
