// Lets browser tests start map services in Node. Each test file stops those that it started.
import {mkdtempSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {hasMapServers} from '../../../scripts/map-servers.js';
import {listen} from './listen.js';
import {startMapProxy} from './mapproxy.js';
import {startMapServer} from './mapserver.js';

const running = new Map();

function keep({testPath}, service) {
  running.set(testPath, [service, ...(running.get(testPath) ?? [])]);
  return service.url;
}

export const serviceCommands = {
  /** `{mapServer, mapProxy}`, or null where they are not installed. */
  async startMapServers(context) {
    if (!hasMapServers()) {
      if (process.env.CI)
        throw new Error('MapServer or MapProxy is missing, and CI skips no tests');
      return null;
    }
    const folder = mkdtempSync(join(tmpdir(), 'map-servers-'));
    keep(context, {close: () => rmSync(folder, {recursive: true})});
    const mapServer = keep(context, await startMapServer(folder));
    return {mapServer, mapProxy: keep(context, await startMapProxy(folder, `${mapServer}/wms`))};
  },

  async startSmallServer(context) {
    const {startSmallServer} = await import('./small-server.js');
    return keep(context, await startSmallServer());
  },

  /** The address of a server of ours that has just gone. */
  async stoppedServer() {
    const {url, close} = await listen(() => {});
    await close();
    return url;
  },

  async stopServices({testPath}) {
    for (const service of running.get(testPath) ?? []) await service.close();
    running.delete(testPath);
  }
};
