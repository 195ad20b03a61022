import {Font} from './font.ts';

/** A font with more glyphs is not handed out again, so that live data does not pile up. */
const MAX_GLYPHS = 2048;

const fonts = new Map<string, WeakRef<Font>>();
/** The page's web fonts that had loaded when those were made. */
let faces: FontFace[] = [];

/** The font that layers with this family and weight share, and so their glyphs. Throws if it is none. */
export function sharedFont(family: string, weight: string | number): Font {
  const loaded = [...document.fonts].filter(({status}) => status === 'loaded');
  if (loaded.length !== faces.length || loaded.some((face, at) => face !== faces[at]))
    fonts.clear();
  faces = loaded;

  const css = Font.cssOf(family, weight);
  const known = fonts.get(css)?.deref();
  if (known && known.glyphs.length <= MAX_GLYPHS) return known;
  const font = new Font(family, weight);
  fonts.set(css, new WeakRef(font));
  return font;
}
