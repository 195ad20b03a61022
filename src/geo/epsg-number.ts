/** OGC's own names for WGS 84, NAD83 and NAD27, which have longitude first. */
const OGC_CODES: Partial<Record<string, number>> = {84: 4326, 83: 4269, 27: 4267};

/** The number in `EPSG:27700`, `urn:ogc:def:crs:EPSG::27700`, `ESRI:54009` and the like, or null. */
export function epsgNumber(name: string): number | null {
  const text = name.trim();
  const digits =
    /^\d+$/.exec(text)?.[0] ?? /^[^[{]*(?:EPSG|ESRI)\b[^[{]{0,40}?\b(\d+)\/?$/i.exec(text)?.[1];
  return digits ? Number(digits) : (OGC_CODES[/CRS:?(\d\d)h?$/i.exec(text)?.[1] ?? ''] ?? null);
}
