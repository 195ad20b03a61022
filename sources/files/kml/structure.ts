// Which of KML's elements can hold which, as far as it tells where a closing tag is missing.

/** Elements that hold text, even where it has markup in it that was not escaped. */
export const TEXTUAL = new Set([
  'description',
  'name',
  'address',
  'displayName',
  'value',
  'SimpleData',
  'text',
  'Snippet',
  'snippet'
]);

const FEATURE = /^(Document|Folder|Placemark|GroundOverlay|NetworkLink)$/;
const HOLDS_FEATURES = /^(kml|Document|Folder|Create|Change|Delete)$/;
const GEOMETRY =
  /^(Point|LineString|Polygon|MultiGeometry|(Multi)?Track|coordinates|outerBoundaryIs)$/;
/** What comes before a geometry, or before its coordinates. */
const PRECEDES_GEOMETRY =
  /^(visibility|open|styleUrl|\w*Style|(Extended|Schema)?Data|Time(Stamp|Span)|LookAt|extrude|tessellate|altitudeMode)$/;

/** Whether an `open` element must have ended before one called `name`, which it would hide. */
export function endsBefore(open: string, name: string): boolean {
  if (FEATURE.test(name)) return !HOLDS_FEATURES.test(open);
  return GEOMETRY.test(name) && (TEXTUAL.has(open) || PRECEDES_GEOMETRY.test(open));
}
