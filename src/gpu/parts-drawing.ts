import type {InstancedMesh, WebGLRenderer} from 'three';
import type {DrawMode, MeshPart} from '../model/layer-definition.ts';
import type {ProgramSpec} from '../model/program-spec.ts';
import type {DrawContext, Drawing, DrawModeWithDrawing, IdStep} from './drawing.ts';
import {PartDrawing} from './part-drawing.ts';
import type {ProgramSource} from './program-source.ts';

/**
 * Draws each element as some geometries with stock materials. Then `vertex` defines
 * `mat4 place(int row, int element)`, from a part's space to the plane, and what `fragment()`
 * returns multiplies the material's colour.
 */
export function drawAsParts(parts: readonly MeshPart[]): DrawMode {
  const mode: DrawModeWithDrawing = {kind: 'parts', Drawing: PartsDrawing, parts};
  return mode;
}

/** Draws each element as geometries with stock materials: a call for each, and for each shadow map. */
class PartsDrawing implements Drawing {
  readonly #context: DrawContext;
  readonly #renderer: WebGLRenderer;
  #parts: PartDrawing[] = [];

  constructor(context: DrawContext, renderer: WebGLRenderer) {
    this.#context = context;
    this.#renderer = renderer;
  }

  adopt({shader}: ProgramSpec, source: ProgramSource): void {
    const old = this.#parts;
    this.#parts = (shader.mode?.parts ?? []).map((part, at) => {
      const kept = old.at(at)?.part;
      const isSame = kept?.geometry === part.geometry && kept.material === part.material;
      return isSame ? old[at] : new PartDrawing(part, this.#context, this.#renderer);
    });
    for (const [at, part] of old.entries()) if (part !== this.#parts[at]) part.dispose();
    for (const {standIns} of this.#parts) standIns.configure(source);
    this.prepare();
  }

  enlist(): null {
    return null;
  }

  prepare(): void {
    for (const part of this.#parts) part.prepare();
  }

  idMeshes(steps: readonly IdStep[]): InstancedMesh[] {
    const pairs = this.#parts.map(part => part.idMeshes(steps));
    const clearing = this.#context.model.depth.isTested ? [] : pairs.map(([first]) => first);
    return [...clearing, ...pairs.map(([, second]) => second)];
  }

  dispose(): void {
    for (const part of this.#parts) part.dispose();
  }
}
