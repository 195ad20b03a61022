import type {LoadListener} from '../image/loaded-prop.ts';
import type {Font} from './font.ts';

/** Waits for the page's own web fonts, where glyphs were measured before those had loaded. */
export class WebFonts {
  readonly #listener: LoadListener;
  /** How many of each font's glyphs have been asked about. */
  readonly #checked = new WeakMap<Font, number>();
  readonly #failed = new Set<string>();
  #pending = 0;

  constructor(listener: LoadListener) {
    this.#listener = listener;
  }

  get isLoading(): boolean {
    return this.#pending > 0;
  }

  check(font: Font): void {
    const fresh = font.glyphs.slice(this.#checked.get(font));
    this.#checked.set(font, font.glyphs.length);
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
