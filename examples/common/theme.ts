export type Theme = 'light' | 'dark';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');

/** The system's theme. Widgets follow it by themselves; a map's own colours must be told. */
export const getTheme = (): Theme => (prefersDark.matches ? 'dark' : 'light');

/** Returns the way to stop. */
export function watchTheme(onChange: () => void): () => void {
  prefersDark.addEventListener('change', onChange);
  return () => prefersDark.removeEventListener('change', onChange);
}
