// Installs what the tests need of the system, and runs them. Arguments go to Vitest.
import {ensureChromium} from './chromium.js';
import {ensureFonts} from './fonts.js';
import {ensureMapServers} from './map-servers.js';
import {runVitest} from './system.js';

ensureChromium();
ensureFonts();
ensureMapServers();
runVitest();
