import type {AnyTexelBuffer} from '../columns/column.ts';
import {TexelBuffer} from '../columns/texel-buffer.ts';
import type {LayerModel} from '../model/layer-model.ts';
import type {ColumnSource} from '../model/program-spec.ts';

/** The columns of several layers that are alike, end to end, as if they were one layer's. */
export function pooledColumns(models: readonly LayerModel[]): Record<string, ColumnSource> {
  const rowCounts = models.map(({tables}) => tables.rows.count);
  const elementCounts = models.map(({tables}) => tables.count);
  const [{tables, emphasis, definition}] = models;
  const pooled: Record<string, ColumnSource> = {};

  for (const [name, column] of Object.entries({...tables.columns, ...emphasis.columns})) {
    const isByElement = name === 'strataRow' || name in (definition.tessellation?.columns ?? {});
    const counts = (isByElement ? elementCounts : rowCounts).map(count => count * column.size);
    const buffers = column.buffers.map((_, at) => {
      if (name in emphasis.columns) return new TexelBuffer(Float32Array, 1);
      const parts = models.map(model => model.tables.columns[name].buffers[at]);
      return concatenate(parts, counts);
    });
    pooled[name] = {buffers, glsl: (...parameters) => column.glsl(...parameters)};
  }

  if (tables.elements) {
    const {array: rows} = pooled.strataRow.buffers[0];
    for (let at = 0, element = 0, firstRow = 0; at < models.length; firstRow += rowCounts[at++]) {
      for (let left = elementCounts[at]; left > 0; left--) rows[element++] += firstRow;
    }
  }
  return pooled;
}

/** A constant that all parts have in common stays one. */
function concatenate(parts: AnyTexelBuffer[], counts: number[]): AnyTexelBuffer {
  const [{array: first, channels}] = parts;
  const whole: AnyTexelBuffer =
    first instanceof Float32Array
      ? new TexelBuffer(Float32Array, channels)
      : new TexelBuffer(Uint8ClampedArray, channels);
  if (parts.every(part => part.isShared && part.array.every((value, at) => value === first[at]))) {
    whole.array.set(first);
    return whole;
  }

  whole.allocate(counts.reduce((sum, count) => sum + count));
  let end = 0;
  parts.forEach(({array, isShared}, part) => {
    for (let at = 0; at < counts[part] * channels; at++) {
      whole.array[end++] = array[isShared ? at % channels : at];
    }
  });
  return whole;
}
