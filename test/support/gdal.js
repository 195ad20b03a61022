// GDAL, as the oracle for coordinate systems and as the writer and reader of files.
import {execFileSync, spawnSync} from 'node:child_process';
import {PYTHON} from '../../scripts/map-servers.js';

export const hasGdal = spawnSync(PYTHON, ['-c', 'import osgeo']).status === 0;

const PRELUDE = `
import json, sys
from osgeo import gdal, ogr, osr
gdal.PushErrorHandler('CPLQuietErrorHandler')
gdal.UseExceptions()
def crs_of(name):
    crs = osr.SpatialReference()
    crs.SetFromUserInput(name)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs
`;

/** Runs Python that defines `run(item)`, for each item. One process does all, as each is slow to start. */
export function withGdal(program, items) {
  const code = `${PRELUDE}${program}\nprint(json.dumps([run(item) for item in json.load(sys.stdin)]))`;
  return JSON.parse(execFileSync(PYTHON, ['-c', code], {input: JSON.stringify(items)}));
}
