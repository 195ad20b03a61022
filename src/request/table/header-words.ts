/** Words for longitude and latitude, the surest first. */
export const AXES: [RegExp, RegExp][] = [
  [
    /^(lon|lng|long|longitud[eo]?|longitudine|longtitude|lae?ngengrad|lengtegraad|lengdegrad|længdegrad|pituusaste|boylam|bujur|経度|经度|經度|경도|долгота|довгота)$/,
    /^(lat|latt?itud[eo]?|latitudine|breitengrad|breedtegraad|breddegrad|leveysaste|enlem|lintang|纬度|緯度|위도|широта)$/
  ],
  [
    /^(x|xcoord|coordx|easting|rechtswert|ostwert)$/,
    /^(y|ycoord|coordy|northing|hochwert|nordwert)$/
  ],
  // These are also the length and the width of a thing.
  [
    /^(lae?nge|lengte|lengde|længde|długosc|dlugosc|delka|dlzka|hosszusag)$/,
    /^(breite|breedte|bredde|szerokosc|sirka|szelesseg)$/
  ]
];

/** Words that say nothing about whose coordinates they are. */
export const FILLER =
  /^(dd|deg|degrees?|dec|decimal|wgs|84|4326|gps|geo|point|coords?|coordinates?|in|[xyne]|north|east|grad|geogr(a\p{L}+)?)$/u;

/** The hemispheres that count backwards, for longitude and latitude. */
export const WEST_SOUTH = [/^(w|west|ouest|oeste|ovest)$/, /^(s|south|sud|sur|sul|zuid)$/];

/** The letters for east, west, north and south that are not English, by a header's words. */
const LOCAL_HEMISPHERES: [header: RegExp, letters: string][] = [
  [/^(lae?ngengrad|breitengrad|lae?nge|breite)$/, 'OWNS'],
  [/^(lengte|breedte)(graad)?$/, 'OWNZ'],
  [/^(lengde|længde|bredde)(grad)?$/, 'ØVNS'],
  [/^(долгота|широта)$/, 'ВЗСЮ'],
  [/^(boylam|enlem)$/, 'DBKG'],
  // French and Portuguese have the English word for longitude, so another header must tell.
  // Their east is E, or L in Portuguese.
  [/^(longitud(ine)?|nome?|ville|commune|lieu|cidade|municipio)$/, 'LONS']
];
/** Those that mean the same in all languages that have them. */
const COMMON_HEMISPHERES = ['E東东', 'W西', 'N北', 'S南'];

/** The names and abbreviations of the hemispheres that need no header to tell their language. */
const HEMISPHERE_NAMES = Object.entries({
  N: 'north|nord|norte|noord|nb|с\\.? ?ш',
  S: 'south|s[uü]d|su[rl]|zuid|zb|ю\\.? ?ш',
  E: 'east|l?este|est|oo?st|ol|в\\.? ?д',
  W: 'west|ouest|oeste|ovest|wl|з\\.? ?д'
}).map(
  ([letter, names]) => [letter, new RegExp(`(?<!\\p{L})(${names})\\.?(?!\\p{L})`, 'iu')] as const
);

/** Puts its English letter for the name of a hemisphere. */
export function abbreviateHemisphere(text: string): string {
  const found = HEMISPHERE_NAMES.find(([, names]) => names.test(text));
  return found ? text.replace(found[1], found[0]) : text;
}

/** An axis's word at either end of a longer one, as in `pickuplat`, `LATDD` and `xcoordinate`. */
const GLUED = [
  /^(.*)(longitude|latitude|[経经經纬緯]度|[경위]도)(.*)$/,
  /^(.*)(long?|lng|lat)$/,
  /^(long?|lng|lat)(.*)$/,
  /^([xy])(coord.*|pos)$/
];

/** The letters of the hemisphere that counts forwards, and those of the one that counts backwards. */
export type Hemispheres = [forward: string, backward: string];

/** For an axis, in the language of a table's headers. "O" is east in German, and west in Spanish. */
export function hemispheresOf(headers: string[], pair: number[], axis: number): Hemispheres {
  const languageOf = (names: string[]): [RegExp, string] | undefined => {
    const words = names.flatMap(wordsOf);
    return LOCAL_HEMISPHERES.find(([header]) => words.some(word => header.test(word)));
  };
  const language = languageOf(pair.map(at => headers[at])) ?? languageOf(headers.slice(0, 100));
  const letters = (at: number): string => COMMON_HEMISPHERES[at] + (language?.[1][at] ?? '');
  return [letters(2 * axis), letters(2 * axis + 1)];
}

/** `decimalLatitude`, `GPSLatitude`, `LAT_DD` and `Latitude (°N)` as lower-case words with no accents. */
export function wordsOf(header: string): string[] {
  const start = header.slice(0, 100);
  const plain = /^[ -~]*$/.test(start)
    ? start
    : start.normalize('NFD').replace(/\p{M}/gu, '').normalize();
  // Where the case is odd, as in `lAtItUdE`, it parts no words.
  const lower = plain.trim().toLowerCase();
  const isOneWord = lower === plain || AXES.some(axes => axes.some(axis => axis.test(lower)));
  const parted = isOneWord ? plain : plain.replace(/(\p{Ll}|GPS)(\p{Lu})/gu, '$1 $2');
  return parted.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}

/** Parts an axis's name from what is glued to it. It finds one in "latest" too, but no pair. */
export function unglue(word: string): string[] {
  const match = GLUED.find(pattern => pattern.test(word))?.exec(word);
  return match?.slice(1).filter(Boolean) ?? [word];
}
