// Stand-ins for the icons that Google's programs link to, told by their addresses.

/** A picture of `STOCK_SIDE` pixels, with the spot that is on the point from its upper left corner. */
export interface StockIcon {
  svg: string;
  anchor: [x: number, y: number];
}

const STOCK_SIDE = 64;

const STOCK =
  /^https?:\/\/((maps|www)\.(google|gstatic)\.com\/(intl\/\w+\/)?(mapfiles|mapspro\/images\/stock)|earth\.google\.com\/(images\/kml-icons|earth))\//;

const COLORS: [words: RegExp, color: string][] = [
  [/^(ylw|yellow)$/, '#ffeb3b'],
  [/^(ltblu|ltblue|lightblue)$/, '#5ce1e6'],
  [/^blue?$/, '#4a7bf7'],
  [/^(grn|green)$/, '#35d13f'],
  [/^(red|[a-z]|\d\d?)$/, '#f44336'],
  [/^pink$/, '#f06ec0'],
  [/^purple$/, '#9b51e0'],
  [/^orange$/, '#ff9800']
];

const CIRCLE = 'M14 32a18 18 0 1 0 36 0a18 18 0 1 0-36 0Z';
const HOLE = 'M23 32a9 9 0 1 0 18 0a9 9 0 1 0-18 0Z';
const PUSHPIN = 'M20 62 29 39 17 32 30 24 35 12 32 6 37 2 58 14 56 20 50 20 43 31 43 46 32 41Z';
const BALLOON = 'M32 62C29 46 14 38 14 21a18 18 0 0 1 36 0C50 38 35 46 32 62Z';

/** The first that fits an address counts. Those with no anchor are centred. */
const SHAPES: [address: RegExp, path: string, anchor?: StockIcon['anchor']][] = [
  [/pushpin/, PUSHPIN, [20, 62]],
  [/paddle\/(?!.*-lv\.)|ms\/m?icons\/|blank_maps|\/marker|\/icon\?/, BALLOON, [32, 62]],
  [/donut|target/, CIRCLE + HOLE],
  [/-lv\.|square/, 'M16 16H48V48H16Z'],
  [/placemark_circle|shaded_dot/, 'M21 32a11 11 0 1 0 22 0a11 11 0 1 0-22 0Z'],
  [/circle/, CIRCLE],
  [/diamond/, 'M32 10 54 32 32 54 10 32Z'],
  [/triangle|caution/, 'M32 8 56 50H8Z'],
  [/star/, 'M32 6 38 24H57L42 36 47 54 32 43 17 54 22 36 7 24H26Z'],
  [/cross-hairs/, 'M29 8H35V29H56V35H35V56H29V35H8V29H29Z'],
  [/flag/, 'M16 62V6H52L44 19 52 32H21V62Z', [18, 62]],
  [/shapes\/arrow\./, 'M32 58 12 10 32 20 52 10Z'],
  [/track(-\d+)?\.png|arrow-reverse/, 'M32 6 52 54 32 44 12 54Z']
];

/** Undefined for any other address, and for the pictograms, which no rough shape would stand for. */
export function stockIcon(url: string): StockIcon | undefined {
  const shape = STOCK.test(url) && SHAPES.find(([address]) => address.test(url));
  if (!shape) return undefined;
  const [, path, anchor = [STOCK_SIDE / 2, STOCK_SIDE / 2]] = shape;
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${STOCK_SIDE}" height="${STOCK_SIDE}">` +
    `<path d="${path}" fill="${colorOf(url)}" fill-rule="evenodd" stroke="#222" stroke-width="3" stroke-linejoin="round"/></svg>`;
  return {svg, anchor};
}

/** White, unless the address says otherwise: the style's own colour multiplies it. */
function colorOf(url: string): string {
  const given = /[?&]color=([\da-f]{6})/i.exec(url)?.[1];
  if (given) return `#${given}`;
  const word = /\/(?:marker_)?([a-z\d]+)[^/]*$/i.exec(url)?.[1].toLowerCase() ?? '';
  return COLORS.find(([words]) => words.test(word === 'marker' ? 'red' : word))?.[1] ?? '#fff';
}
