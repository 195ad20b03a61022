import type {LoadListener} from '../image/loaded-prop.ts';
import type {Font, Glyph} from './font.ts';

/** Waits for the page's own web fonts, where glyphs were measured before those had loaded. */
export class WebFonts {
  readonly #listener: LoadListener;
  /** How many of each list's glyphs have been asked about. */
  readonly #checked = new WeakMap<readonly Glyph[], number>();
  readonly #failed = new Set<string>();
  #pending = 0;

  constructor(listener: LoadListener) {
    this.#listener = listener;
  }

  get isLoading(): boolean {
    return this.#pending > 0;
  }

  /** `glyphs` may grow from one call to the next. */
  check(font: Font, glyphs: readonly Glyph[]): void {
    const fresh = glyphs.slice(this.#checked.get(glyphs));
    this.#checked.set(glyphs, glyphs.length);
    // A family may come in files for ranges of characters, so the text counts.
    const text = [...new Set(fresh.map(glyph => glyph.text).join(''))].join('');
    if (text === '' || this.#failed.has(font.css) || document.fonts.check(font.css, text)) return;
    void this.#load(font.css, text);
  }

  async #load(css: string, text: string): Promise<void> {
    this.#pending++;
    const [outcome] = await Promise.allSettled([document.fonts.load(css, text)]);
    this.#pending--;
    this.#listener.onLoad();
    if (outcome.status === 'fulfilled' || this.#failed.has(css)) return;
    this.#failed.add(css);
    const family = css.replace(/^.*?px /, '');
    this.#listener.onError(`a web font of ${family} failed to load`, outcome.reason);
  }
}
