import {feature} from 'topojson-client';
import {describe} from '../../src/describe.ts';
import type {Steps} from '../../src/request/slices.ts';
import type {Reading} from './reading.ts';

type Topology = Parameters<typeof feature>[0];
type TopoObject = Topology['objects'][string];

/** What a position takes as two doubles. */
const POSITION_BYTES = 16;

/** The GeoJSON of each object of a topology: a collection's members become features. */
export function* joinArcs(json: object, reading: Reading): Steps<unknown[]> {
  const topology = {arcs: [], ...json} as unknown as Topology;
  if (typeof topology.objects !== 'object' || !topology.objects) {
    throw new Error('is TopoJSON with no objects');
  }
  const joined: unknown[] = [];
  for (const [name, object] of Object.entries(topology.objects)) {
    const guard = <Result>(run: () => Result): Result => {
      try {
        return run();
      } catch (cause) {
        const problem = 'it has a malformed geometry, or names an arc that is not there';
        throw new Error(`has a damaged TopoJSON object, ${describe(name)}: ${problem}`, {cause});
      }
    };
    // A small file can use one long arc a great many times.
    reading.unpack(POSITION_BYTES * guard(() => countPositions(object, topology)));
    for (const member of object.type === 'GeometryCollection' ? object.geometries : [object]) {
      // Within a collection, a collection is one feature.
      const alone = {type: 'GeometryCollection', geometries: [member]} as TopoObject;
      joined.push(guard(() => feature(topology, alone)));
      yield;
    }
  }
  return joined;
}

function countPositions(object: TopoObject, topology: Topology): number {
  let count = 0;
  if (object.type === 'GeometryCollection') {
    for (const member of object.geometries) count += countPositions(member, topology);
  } else if ('arcs' in object) {
    for (const arc of object.arcs.flat(2)) count += topology.arcs[arc < 0 ? ~arc : arc].length;
  }
  return count;
}
