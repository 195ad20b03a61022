import type {Callback} from '../callback.ts';
import type {Color} from '../columns/color.ts';
import type {AccessorContext, LayerData, LoadedData} from '../data/layer-data.ts';
import type {PointerHandlers} from '../events/pointer-info.ts';
import type {DataFileLoader, LoadOptions} from '../request/load-options.ts';
import type {LoadProgress} from '../request/read-bytes.ts';
import type {LayerError} from '../scene/layer-error.ts';
import type {RowGroup} from '../scene/layer-group.ts';
import type {Transitions} from '../transitions/transition.ts';

/**
 * One value for all rows, or a function of the row. Where the function returns null or undefined,
 * the prop's default stands in; a row with no position is skipped.
 */
export type Accessor<Row, Value> =
  Value | Callback<[row: Row, context: AccessorContext<Row>], Value | null | undefined>;

/** The props that every layer takes. `undefined` always means the default. */
export interface LayerProps<Row = unknown> extends PointerHandlers<Row> {
  /** Becomes the layer's `name`. Default: its `layerName`. */
  id?: string;
  /** Default: no rows. */
  data?: LayerData<Row> | null;
  /** Default: true. */
  visible?: boolean;
  /** From 0 to 1, times that of the groups above. Default: 1. */
  opacity?: number;
  /** False draws and picks the layer over all that is before it in the tree. Default: true. */
  depthTest?: boolean;
  /** `'additive'` adds the layer's colours to what is behind, as light does. Default: `'normal'`. */
  blending?: 'normal' | 'additive';
  /** Sets the layer's property of that name. It counts for bodies. Default: false, but true for meshes. */
  castShadow?: boolean;
  /** Sets the layer's property of that name. Default: false, but true for meshes. */
  receiveShadow?: boolean;
  /** Whether picks, pointer events and a Raycaster see the layer. Default: false. */
  pickable?: boolean;
  /** Highlights the row under the pointer. Default: false. */
  autoHighlight?: boolean;
  /** A row to highlight, in place of the one under the pointer. Default: null. */
  highlightedObjectIndex?: number | null;
  /** Laid over a highlighted row. Default: `[0, 0, 128, 128]`. */
  highlightColor?: Color;
  /** Rows to show as selected. Default: null. */
  selectedObjectIndices?: Iterable<number> | null;
  /** Laid over the selected rows. Default: `[255, 190, 0, 220]`. */
  selectionColor?: Color;
  /** What `filterRange` tests. Epoch milliseconds keep their precision. Default: 0. */
  getFilterValue?: Accessor<Row, number>;
  /** Only rows from the first value to the second, inclusive, are drawn and picked. Default: null. */
  filterRange?: readonly [min: number, max: number] | readonly number[] | null;
  /** @internal The group that switches and fades a row, for good. Bodies do not fade by it. */
  rowGroupOf?: Callback<[row: Row], RowGroup>;
  /** Makes accessors and numeric props change gradually: `{getPosition: 500}`. Default: null. */
  transitions?: Transitions | null;
  /** What a row is known by from one `data` to the next, for transitions. Default: its index. */
  getId?: Callback<[row: Row, context: AccessorContext<Row>], unknown> | null;
  /** loaders.gl loaders, for a file that is not to be read as JSON or CSV. Default: none. */
  loaders?: readonly DataFileLoader[];
  /** How to fetch and read a file. Like `loaders`, it counts when a load starts. Default: `{}`. */
  loadOptions?: LoadOptions;
  /** Called as the bytes of a file arrive. */
  onProgress?: Callback<[progress: LoadProgress]> | null;
  /** Called when a promise, URL or function has delivered. */
  onDataLoad?: Callback<[data: LoadedData<Row>]> | null;
  /** Takes the layer's failures, in place of the map's `error` event. */
  onError?: Callback<[error: LayerError]> | null;
}

/** For each accessor, what its result depends on beside the row. It runs again when that changes. */
export type UpdateTriggers<Props> = {
  [Name in Extract<keyof Props, `get${string}`> | 'all' | 'data']?: unknown;
};

/** What a layer's constructor and `setProps` take. */
export type LayerInput<Props> = Props & {updateTriggers?: UpdateTriggers<Props>};

/** A layer's `props`: what it was given, and the defaults for the rest. */
export type ResolvedProps<Props> = {
  readonly [Name in keyof Props]-?: Exclude<Props[Name], undefined>;
} & {readonly updateTriggers: UpdateTriggers<Props>};

export const BASE_PROPS: LayerInput<LayerProps> = {
  data: [],
  visible: true,
  opacity: 1,
  depthTest: true,
  blending: 'normal',
  castShadow: false,
  receiveShadow: false,
  pickable: false,
  autoHighlight: false,
  highlightedObjectIndex: null,
  highlightColor: [0, 0, 128, 128],
  selectedObjectIndices: null,
  selectionColor: [255, 190, 0, 220],
  getFilterValue: 0,
  filterRange: null,
  transitions: null,
  getId: null,
  updateTriggers: {},
  onHover: null,
  onClick: null,
  onDragStart: null,
  onDrag: null,
  onDragEnd: null,
  loaders: [],
  loadOptions: {},
  onProgress: null,
  onDataLoad: null,
  onError: null
};
