import {DataLoader, type DataListener} from '../data/data-loader.ts';
import type {LoadedData} from '../data/layer-data.ts';
import {Rows} from '../data/rows.ts';
import {messageOf} from '../describe.ts';
import type {LoadOptions} from '../request/load-options.ts';
import type {FileInput, LoadProgress, ReadOptions} from '../request/read-bytes.ts';
import {readRows} from '../request/read-rows.ts';
import {deliver, labelOf, LayerError} from '../scene/layer-error.ts';
import {asOneChange, announce, mapOf, requestFrame} from '../scene/tree.ts';
import {PropTransitions} from '../transitions/prop-transitions.ts';
import {userLayerOf, type AnyLayer} from '../scene/any-layer.ts';
import {
  defaultPropsOf,
  inherit,
  withoutUndefined,
  type PropRecord
} from '../props/default-props.ts';
import type {LayerProps} from './layer-props.ts';
import {
  diffProps,
  shallowEqual,
  snapshot,
  type Handover,
  type PropSnapshot
} from '../props/prop-change.ts';
import {checkPropNames, checkTriggerNames, spotCheck} from './prop-warnings.ts';

interface LayerClass {
  layerName: string;
  loadsRows?: boolean;
  readsFileLists?: boolean;
  readFile?: DataListener['readFile'];
}

/** What a render hands down to all of its layers. */
export interface Inheritance {
  /** Props for the layers that do not set them. */
  props: PropRecord;
  /** Accessor functions that must run again, although new closures are trusted. */
  rerun: ReadonlySet<unknown>;
}

let renderDepth = 0;

/** Runs a render. Its layers may be handed props and triggers that are meant for their siblings. */
export function whileRendering<Result>(render: () => Result): Result {
  renderDepth++;
  try {
    return render();
  } finally {
    renderDepth--;
  }
}

/** What plain and composite layers have in common: props, rows, failures, and what is out of date. */
export class LayerState implements DataListener {
  /** The props that were given, with no defaults. */
  given: PropRecord;
  readonly defaults: PropRecord;
  readonly loader: DataLoader;
  rows = new Rows([]);
  /** Props that changed, and accessors that must run, since the layer last caught up. */
  readonly stale = new Set<string>();
  /** Whether anything at all has changed since then. */
  isDirty = true;
  isDisposed = false;
  /** The latest failure, until new data or props mend it. */
  error: LayerError | null = null;
  /** The row under the pointer, for `autoHighlight`. */
  hoveredIndex = -1;
  readonly #layer: AnyLayer;
  readonly #onDirty: () => void;
  #snapshot: PropSnapshot;
  #transitions: PropTransitions | null = null;
  #inherited: PropRecord = {};
  /** What the last render gave or handed down, and what `setProps` has laid over that. */
  #rendered: PropRecord;
  #merged: PropRecord = {};
  /** A failure from before the layer was in a map that could hear of it. */
  #undelivered: LayerError | null = null;
  /** Rows that were appended before `data` had arrived. */
  #early: unknown[] | null = [];

  constructor(layer: AnyLayer, props: object, onDirty: () => void = () => {}) {
    const Class = layer.constructor as unknown as LayerClass;
    this.#layer = layer;
    this.#onDirty = onDirty;
    this.defaults = {id: Class.layerName, ...defaultPropsOf(Class)};
    this.given = this.#rendered = withoutUndefined(props as PropRecord);
    this.#snapshot = snapshot(Object.freeze({...this.defaults, ...this.given}));
    this.loader = new DataLoader(layer, this);
    this.#applyToNode(this.#snapshot.props, () => true);
    if (renderDepth === 0) this.#checkNames(this.given);
    this.#load();
  }

  /** `visible` and `opacity` are also properties of the layer, which have the last word. */
  get props(): PropRecord {
    const {visible, opacity} = this.#layer;
    const {props} = this.#snapshot;
    if (props.visible !== visible || props.opacity !== opacity) {
      this.#snapshot.props = Object.freeze({...props, visible, opacity});
    }
    return this.#transitions?.overlay(this.#snapshot.props) ?? this.#snapshot.props;
  }

  /** The last value of every trigger, also of those that the latest `setProps` left out. */
  get triggers(): PropRecord {
    return this.#snapshot.triggers;
  }

  get appended(): readonly unknown[] {
    return this.#early ?? this.rows.appended;
  }

  /** Props that make a layer like this one as it is now. An iterator can't be read twice. */
  cloneProps(): PropRecord {
    const {data, visible, opacity} = this.props;
    const isSpent =
      !this.#early && typeof (data as Partial<Iterator<unknown>> | null)?.next === 'function';
    return {...this.given, visible, opacity, ...(isSpent && {data: this.rows.data})};
  }

  /** Changes some props, as `setProps` does. */
  merge(partial: object): void {
    // A Set or array that is handed over again may have been changed in place.
    const {selectedObjectIndices: selection} = partial as LayerProps;
    const copied = selection ? {selectedObjectIndices: [...selection]} : {};
    asOneChange(this.#layer, () => {
      this.#update({...this.given, ...partial, ...copied}, 'imperative', name => name in partial);
      this.#merged = {...this.#merged, ...partial, ...copied};
    });
    if (renderDepth === 0) this.#checkNames(partial as PropRecord);
  }

  /**
   * Replaces all props, as a render does. One that `setProps` has changed since, as a selection tool
   * does, stays until a render has something new to say of it.
   */
  replace(props: PropRecord, inheritance: Inheritance): void {
    const before = this.#rendered;
    const rendered = (this.#rendered = {...inheritance.props, ...withoutUndefined(props)});
    const isHanded = (name: string): boolean => !shallowEqual(before[name], rendered[name]);
    const kept = Object.entries(this.#merged).filter(([name]) => !isHanded(name));
    this.#merged = Object.fromEntries(kept);
    this.#inherited = inheritance.props;
    asOneChange(this.#layer, () =>
      this.#update({...props, ...this.#merged}, inheritance, isHanded)
    );
  }

  append(rows: Iterable<unknown>): void {
    if (this.#early) for (const row of rows) this.#early.push(row);
    else this.rows.append(rows);
    this.invalidate();
  }

  /** Gets the data under way, for a layer that is about to be drawn or queried. */
  start(): void {
    this.loader.start();
    const error = this.#undelivered;
    this.#undelivered = null;
    if (error) deliver(error);
  }

  invalidate(...names: string[]): void {
    for (const name of names) this.stale.add(name);
    this.#markDirty();
    requestFrame(this.#layer);
  }

  /** Tells the user of a problem that leaves the rest of the layer working. */
  report(problem: string, cause?: unknown): LayerError {
    const layer = this.#layer;
    const userLayer = userLayerOf(layer);
    const where = userLayer === layer ? '' : ` (in its ${labelOf(layer)})`;
    const error = new LayerError(userLayer, problem + where, cause === undefined ? {} : {cause});
    if (userLayer.props.onError || mapOf(layer) || this.#early === null) deliver(error);
    else this.#undelivered = error;
    return error;
  }

  /** Reports a failure, and keeps it as the layer's `error`. */
  fail(problem: string, cause?: unknown): void {
    this.error = this.report(problem, cause);
    announce(this.#layer, 'load');
  }

  onData(data: LoadedData, wasAwaited: boolean): void {
    this.#setRows(data);
    this.error = null;
    announce(this.#layer, 'load');
    if (!wasAwaited) return;
    requestFrame(this.#layer);
    try {
      this.#layer.props.onDataLoad?.(data);
    } catch (cause) {
      this.report(`onDataLoad threw: ${messageOf(cause)}`, cause);
    }
  }

  onDataError(cause: unknown): void {
    this.fail(`data failed to load: ${messageOf(cause)}`, cause);
    // Rows of other data must not pass for these. A function's older rows still hold for their view.
    if (typeof this.props.data !== 'function') this.#setRows([]);
    requestFrame(this.#layer);
  }

  onAbort(): void {
    this.onData([], false);
    requestFrame(this.#layer);
  }

  get loadOptions(): LoadOptions {
    return this.#layer.props.loadOptions ?? {};
  }

  get readsFileLists(): boolean {
    return (this.#layer.constructor as unknown as LayerClass).readsFileLists ?? false;
  }

  readFile(file: FileInput, options: LoadOptions & ReadOptions): Promise<unknown> {
    const Class = this.#layer.constructor as unknown as LayerClass;
    if (Class.readFile) return Class.readFile(file, options);
    const loaders = [this.#layer.props.loaders ?? []].flat();
    const warn = (warning: string): void => void (options.signal?.aborted || this.report(warning));
    return readRows(file, {options, loaders, warn});
  }

  onProgress(progress: LoadProgress): void {
    announce(this.#layer, 'load');
    try {
      this.#layer.props.onProgress?.(progress);
    } catch (cause) {
      this.report(`onProgress threw: ${messageOf(cause)}`, cause);
    }
  }

  dispose(): void {
    this.isDisposed = true;
    this.#transitions?.stop();
    this.loader.stop();
    this.loader.delivered = null;
    this.rows = new Rows([]);
  }

  #update(given: PropRecord, handover: Handover, isHanded: (name: string) => boolean): void {
    const shown = this.props;
    const before = this.#snapshot;
    const defined = withoutUndefined(given);
    const after = snapshot(Object.freeze({...this.defaults, ...inherit(this.#inherited, defined)}));
    this.#applyToNode(after.props, isHanded);
    const {stale, trusted} = diffProps(before, after, handover);
    // A trigger that is left out keeps its last value, to be compared when it comes back.
    if (handover === 'imperative') after.triggers = {...before.triggers, ...after.triggers};
    this.given = defined;
    this.#snapshot = after;
    if (!isHanded('opacity')) stale.delete('opacity');
    if (!isHanded('visible')) stale.delete('visible');
    if (after.props.transitions) {
      this.#transitions ??= new PropTransitions(this.#layer, name => this.invalidate(name));
    }
    this.#transitions?.follow(stale, shown, after.props);

    const looksTheSame = handover !== 'imperative' && stale.size === 0;
    if (stale.delete('data')) {
      this.#load();
    } else {
      this.loader.replaceFunction(this.#source);
      for (const name of trusted) {
        spotCheck(this.#layer, name, [before.props[name], after.props[name]], this.rows);
      }
    }
    // A composite must still hand its new closures down, but that can wait for the next frame.
    if (looksTheSame) this.#markDirty();
    else this.invalidate(...stale);
    if (!looksTheSame) announce(this.#layer, 'props');
  }

  #checkNames(given: PropRecord): void {
    checkPropNames(this.#layer, given, this.defaults);
    checkTriggerNames(this.#layer, this.#snapshot.props);
  }

  #applyToNode(props: PropRecord, isHanded: (name: string) => boolean): void {
    const layer = this.#layer;
    if (isHanded('opacity')) layer.opacity = props.opacity as number;
    if (isHanded('visible')) layer.visible = Boolean(props.visible);
    if (isHanded('castShadow')) layer.castShadow = Boolean(props.castShadow);
    if (isHanded('receiveShadow')) layer.receiveShadow = Boolean(props.receiveShadow);
    if (isHanded('id')) layer.name = String(props.id);
  }

  /** What the rows come from. */
  get #source(): unknown {
    const {loadsRows = true} = this.#layer.constructor as unknown as LayerClass;
    return loadsRows ? (this.#snapshot.props.data ?? this.defaults.data) : null;
  }

  #load(): void {
    this.#early = [];
    if (!this.isDisposed) this.loader.set(this.#source);
  }

  #setRows(data: LoadedData): void {
    this.rows = new Rows(data);
    this.rows.append(this.#early ?? []);
    this.#early = null;
    this.hoveredIndex = -1;
    this.#markDirty();
  }

  #markDirty(): void {
    this.isDirty = true;
    this.#onDirty();
  }
}
