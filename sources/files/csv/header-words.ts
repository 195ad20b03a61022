/** Words for longitude and latitude, the surest first. */
export const AXES: [RegExp, RegExp][] = [
  [
    /^(lon|lng|long|longitude?|longitudine|longtitude|langengrad|laengengrad|lengtegraad|经度|経度|경도|долгота)$/,
    /^(lat|latt?itude?|latitudine|breitengrad|breedtegraad|纬度|緯度|위도|широта)$/
  ],
  [/^(x|xcoord|coordx|easting)$/, /^(y|ycoord|coordy|northing)$/]
];

/** Words that say nothing about whose coordinates they are. */
export const FILLER =
  /^(dd|deg|degrees?|dec|decimal|wgs|84|4326|gps|geo|point|coords?|coordinates?|in|[xyne]|north|east)$/;

/** The hemispheres that count backwards, for longitude and latitude. */
export const WEST_SOUTH = [/^w(est)?$/, /^s(outh)?$/];

/** `decimalLatitude`, `GPSLatitude`, `LAT_DD` and `Latitude (°N)` as lower-case words with no accents. */
export function wordsOf(header: string): string[] {
  const plain = header.slice(0, 100).normalize('NFD').replace(/\p{M}/gu, '').normalize();
  // Where the case is odd, as in `lAtItUdE`, it parts no words.
  const isOneWord = AXES.flat().some(axis => axis.test(plain.trim().toLowerCase()));
  const parted = isOneWord ? plain : plain.replace(/(\p{Ll}|GPS)(\p{Lu})/gu, '$1 $2');
  return parted.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}
