import {Group, Vector3} from 'three';
import {describe} from '../describe.ts';
import type {Position} from '../geo/coordinates.ts';
import {mapOf, requestFrame, watchFields, watchParent} from './tree.ts';

const point = /* @__PURE__ */ new Vector3();

/**
 * Pins ordinary objects to a place on the map that it is in. Inside it, x is east, y up and z south,
 * in metres at that place. It sets its own `position` and `scale`; its rotation is yours.
 */
export class GeoAnchor extends Group {
  static {
    watchFields(this.prototype);
  }

  #coordinate: readonly number[] = [];
  #isReported = false;

  /** `coordinate` is `[0, 0]` by default. */
  constructor(coordinate: Position = [0, 0]) {
    super();
    this.coordinate = coordinate;
    watchParent(this);
    this.addEventListener('childadded', () => requestFrame(this));
    this.addEventListener('childremoved', () => requestFrame(this));
  }

  /** `[longitude, latitude, metres?]`. Set it to move the anchor. */
  get coordinate(): Position {
    return this.#coordinate;
  }

  set coordinate(coordinate: Position) {
    const numbers = Array.from((coordinate as Position | null) ?? []);
    const isOnMap = mapOf(this)?.plane.project(numbers, point) ?? true;
    if (!isOnMap || numbers.length < 2 || !numbers.every(Number.isFinite)) {
      throw refusal(coordinate);
    }
    this.#coordinate = Object.freeze(numbers);
    this.#isReported = false;
    requestFrame(this);
  }

  override updateMatrix(): void {
    const map = mapOf(this);
    if (map?.isReady === false) {
      this.scale.setScalar(0);
    } else if (map?.plane.project(this.#coordinate, point)) {
      map.toLocal(this.#coordinate, this.position);
      this.position.x += map.shiftTowards(point.x) * map.planeToLocal.elements[0];
      this.scale.setScalar(map.plane.unitsPerMeter(point.z) * map.planeToLocal.elements[0]);
    } else if (map) {
      // Only a map can tell that a place is not on it, and this is the middle of the host's frame.
      this.scale.setScalar(0);
      if (!this.#isReported) console.error(refusal(this.#coordinate));
      this.#isReported = true;
    }
    super.updateMatrix();
  }

  override copy(source: Group, recursive?: boolean): this {
    if (source instanceof GeoAnchor) this.coordinate = source.coordinate;
    return super.copy(source, recursive);
  }
}

function refusal(coordinate: unknown): RangeError {
  return new RangeError(
    `GeoAnchor: coordinate must be [longitude, latitude, metres?], not ${describe(coordinate)}`
  );
}
