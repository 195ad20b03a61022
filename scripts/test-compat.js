// Installs the browsers, and runs the short set on older peers and in each. Arguments go to Vitest.
import {ensureChromium} from './chromium.js';
import {ensureFonts} from './fonts.js';
import {ensureOtherBrowsers} from './other-browsers.js';
import {runVitest} from './system.js';

ensureChromium();
ensureFonts();
ensureOtherBrowsers();
runVitest('--config', 'test/compat/vitest.config.js');
