import {Box3} from 'three';
import {LayerGroup, MapViewer, type AnyLayer, type Hit, type LayerError} from '../src/index.ts';
import {readCanvas, type Picture} from './gl-probes.ts';
import {oracleCamera, type Point} from './oracle-camera.ts';
import {signedDistance, type Region} from './oracle-geometry.ts';
import {randomView, seeded} from './random.ts';
import type {RowSite, Specimen} from './specimen.ts';

export const SIZE = {width: 200, height: 140};
const ROW_COUNT = 9;

export interface Scene {
  seed: number;
  pixelRatio: number;
  view: {pitch: number; bearing: number};
  /** Pixels by which the positions that a specimen takes from the camera are above the ground. */
  lift?: number;
  /** Whether the rows are a whole turn away, so that only a copy of the world shows them. */
  repeat?: boolean;
}

/** Flat, steep and in between, each at another pixel ratio. */
export const SCENES: Scene[] = [
  {seed: 1, pixelRatio: 1, view: {pitch: 0, bearing: 0}},
  {seed: 2, pixelRatio: 2, view: {pitch: 60, bearing: -35}},
  {seed: 3, pixelRatio: 1.5, view: {pitch: 33, bearing: 140}}
];

export function assert(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Error(problem);
}

/** A viewer with a specimen's layer in a group, and the oracle's idea of what it shows. */
export class Rig<Row> {
  readonly specimen: Specimen<Row>;
  readonly viewer: MapViewer;
  readonly group = new LayerGroup();
  readonly layer: AnyLayer;
  readonly errors: LayerError[] = [];
  /** How often each accessor has been called. */
  readonly calls = new Map<string, number>();
  readonly accessors: string[] = [];
  readonly tolerance: number;
  site!: RowSite;
  rows: Row[] = [];
  outlines: Region[][] = [];
  readonly #container = document.createElement('div');

  constructor(specimen: Specimen<Row>) {
    this.specimen = specimen;
    this.tolerance = specimen.tolerance ?? 0.05;
    const container = this.#container;
    container.style.cssText = `position: fixed; width: ${SIZE.width}px; height: ${SIZE.height}px`;
    document.body.append(container);
    this.viewer = new MapViewer({
      container,
      antialias: false,
      onError: error => this.errors.push(error)
    });

    const props: Record<string, unknown> = {...specimen.props, pickable: true};
    for (const [name, value] of Object.entries(props)) {
      if (typeof value !== 'function' || !name.startsWith('get')) continue;
      this.accessors.push(name);
      props[name] = (...parameters: unknown[]): unknown => {
        this.calls.set(name, (this.calls.get(name) ?? 0) + 1);
        return (value as (...parameters: unknown[]) => unknown)(...parameters);
      };
    }
    this.layer = specimen.create(props);
    this.viewer.map.add(this.group.add(this.layer));
  }

  /** Moves to a random place, and gives the layer new rows there. */
  stage({seed, pixelRatio, view, lift, repeat = false} = SCENES[0]): void {
    const random = seeded(seed);
    const viewState = {...randomView(random), ...view};
    const turn = repeat ? -360 * Math.sign(viewState.longitude) : 0;
    const camera = oracleCamera({...viewState, longitude: viewState.longitude + turn}, SIZE);
    if (lift) {
      const onGround = camera.fromWorld.bind(camera);
      camera.fromWorld = world => [...onGround(world), lift / camera.meter(viewState.latitude)];
    }
    this.viewer.map.repeat = repeat;
    const pixel = [SIZE.width / 2, SIZE.height / 2];
    this.site = {pixel, camera, random, metersPerPixel: 1 / camera.meter(viewState.latitude)};
    this.viewer.renderer.setPixelRatio(pixelRatio);
    this.viewer.jumpTo(viewState);
    this.setRows(Array.from({length: ROW_COUNT}, () => this.createRow()));
    this.setProps({...this.specimen.propsFor?.(this.site), data: this.rows});
  }

  createRow(): Row {
    const {random} = this.site;
    const pixel = [random.between(10, SIZE.width - 10), random.between(25, SIZE.height - 10)];
    return this.specimen.createRow({...this.site, pixel});
  }

  /** Tells the oracle, not the layer. */
  setRows(rows: Row[]): void {
    this.rows = rows;
    this.outlines = rows.map(row => this.specimen.outline(row, this.site.camera, this.site));
  }

  setProps(props: object): void {
    this.layer.setProps(props);
  }

  async picture(): Promise<Picture> {
    await this.viewer.whenIdle();
    this.viewer.redraw();
    return readCanvas(this.viewer.renderer);
  }

  /** The lowest and highest of the layer's positions, in the map's local frame. */
  get heights(): [lowest: number, highest: number] {
    const {min, max} = new Box3().setFromObject(this.layer);
    return [min.y, max.y];
  }

  /** From a pixel to each row: negative inside. */
  distancesTo(pixel: Point): number[] {
    return this.outlines.map(regions =>
      Math.min(...regions.map(region => signedDistance(region, pixel)))
    );
  }

  rowsOf(hit: Hit): number[] {
    return this.specimen.rowsOf?.(hit) ?? [hit.index];
  }

  dispose(): void {
    this.viewer.dispose();
    this.#container.remove();
  }
}
