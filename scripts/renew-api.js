// Records the public API of dist/, after a change to it that is meant.
import {writeFileSync} from 'node:fs';
import {REPORT_PATH, reportApi} from './api-report.js';

writeFileSync(REPORT_PATH, reportApi());
