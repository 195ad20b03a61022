/** How the weights of a hexagon's rows become one value. */
export type Aggregation = 'SUM' | 'MEAN' | 'MIN' | 'MAX' | 'COUNT';

/** How values are spread over a range. */
export type ScaleType = 'quantize' | 'linear' | 'quantile';

export const AGGREGATIONS: Record<Aggregation, (rows: number[], weights: Float64Array) => number> =
  {
    SUM: (rows, weights) => rows.reduce((sum, row) => sum + weights[row], 0),
    MEAN: (rows, weights) => AGGREGATIONS.SUM(rows, weights) / rows.length,
    MIN: (rows, weights) => rows.reduce((least, row) => Math.min(least, weights[row]), Infinity),
    MAX: (rows, weights) => rows.reduce((most, row) => Math.max(most, weights[row]), -Infinity),
    COUNT: rows => rows.length
  };

/** The values of all hexagons, in order. */
export class Distribution {
  /** The least and the greatest. */
  readonly domain: [min: number, max: number];
  readonly #sorted: Float64Array;

  constructor(values: readonly number[]) {
    const sorted = (this.#sorted = Float64Array.from(values).sort());
    this.domain = [sorted.at(0) ?? 0, sorted.at(-1) ?? 0];
  }

  /** Where a value stands, from 0 to 1: in the domain or, for `'quantile'`, among the others. */
  shareOf(value: number, type: ScaleType, domain: readonly number[] | null): number {
    if (type === 'quantile') return this.#rankOf(value) / this.#sorted.length;
    const [min, max] = domain ?? this.domain;
    if (min === max) return value < min ? 0 : 1;
    return Math.min(1, Math.max(0, (value - min) / (max - min)));
  }

  /** Tells whether a value lies from one percentile to another. */
  between(lower: number, upper: number): (value: number) => boolean {
    const [least, most] = [this.#at(lower), this.#at(upper)];
    return value => value >= least && value <= most;
  }

  #at(percentile: number): number {
    const sorted = this.#sorted;
    const place = (percentile / 100) * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return below + (above - below) * (place % 1);
  }

  /** How many values are less. */
  #rankOf(value: number): number {
    let [low, high] = [0, this.#sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#sorted[middle] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** The colour at a share of a range: one of its steps, or for `'linear'` a blend of two. */
export function colorAt(share: number, type: ScaleType, range: readonly number[][]): number[] {
  const last = range.length - 1;
  if (type !== 'linear') return range[Math.min(last, Math.floor(share * range.length))];
  const place = share * last;
  const [from, to] = [range[Math.floor(place)], range[Math.ceil(place)]];
  return from.map((channel, at) => channel + (to[at] - channel) * (place % 1));
}
