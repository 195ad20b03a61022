import type {Widget} from 'three-strata';
import type {Theme} from '../common/theme.ts';

/** A widget of one's own is any object with an `id` and an `onAdd`. */
export function themeWidget(initial: Theme, onChange: (theme: Theme) => void): Widget {
  return {
    id: 'theme',
    placement: 'top-right',
    onAdd() {
      const select = Object.assign(document.createElement('select'), {ariaLabel: 'Theme'});
      select.style.cssText =
        'flex: none; padding: 6px; border: 1px solid #8885; border-radius: 8px; background: Canvas';
      select.append(new Option('Light theme', 'light'), new Option('Dark theme', 'dark'));
      select.value = initial;
      select.addEventListener('change', () => onChange(select.value as Theme));
      return select;
    }
  };
}
