/** Files that people mistake for ones that can be read, by their first bytes. */
const KNOWN: [signature: string, problem: string][] = [
  ['\xd0\xcf\x11\xe0', 'is an Excel workbook: save the sheet as CSV'],
  ['\x1f\x8b', 'is compressed with gzip: unpack it first'],
  ['\0\0\x27\x0a\0', 'is a shapefile: export it as GeoJSON'],
  ['SQLite format', 'is a GeoPackage or another database: export it as GeoJSON'],
  ['%PDF-', 'is a PDF document, not CSV, GeoJSON, TopoJSON, KML or KMZ']
];

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return String.fromCharCode(...bytes.subarray(0, signature.length)) === signature;
}

export function isZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06');
}

export function refuseKnownBinary(bytes: Uint8Array): void {
  const known = KNOWN.find(([signature]) => startsWith(bytes, signature));
  if (known) throw new Error(known[1]);
}
