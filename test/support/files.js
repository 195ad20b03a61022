// Makes small files for the readers, and measures what comes out.

export const kml = body =>
  `<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">
<Document>${body}</Document>
</kml>`;

export const point = (at, more = '') =>
  `<Placemark>${more}<Point><coordinates>${at}</coordinates></Point></Placemark>`;

export const line = (path, more = '') =>
  `<Placemark>${more}<LineString><coordinates>${path}</coordinates></LineString></Placemark>`;

export const folder = (name, body) => `<Folder><name>${name}</name>${body}</Folder>`;

export const HIDDEN = '<visibility>0</visibility>';

export const bytesOf = content =>
  typeof content === 'string' ? new TextEncoder().encode(content) : content;

export function positionsOf(geometry) {
  if (geometry.geometries) return geometry.geometries.flatMap(positionsOf);
  const within = items => (typeof items[0] === 'number' ? [items] : items.flatMap(within));
  return within(geometry.coordinates);
}

/** The names of a tree of folders, in the document's order. */
export const namesOf = folders => folders.flatMap(({name, folders}) => [name, ...namesOf(folders)]);
