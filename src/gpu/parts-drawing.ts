import {Matrix4, type Camera, type InstancedMesh, type WebGLRenderer} from 'three';
import type {DrawMode, MeshPart} from '../model/layer-definition.ts';
import type {ProgramSpec} from '../model/program-spec.ts';
import {mapOf} from '../scene/tree.ts';
import {drawingView, shadowView} from '../view/drawing-view.ts';
import type {Lens} from '../view/lens.ts';
import type {DrawContext, Drawing, DrawModeWithDrawing} from './drawing.ts';
import type {ElementRange} from '../model/index-list.ts';
import type {PartProgram} from './part-material.ts';
import {PartMesh} from './part-mesh.ts';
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
  readonly renderable = null;
  readonly #context: DrawContext;
  readonly #program: PartProgram;
  readonly #renderer: WebGLRenderer;
  /** From points relative to the eye: to the scene, and to the view of a light. */
  readonly #toWorld = new Matrix4();
  readonly #toLight = new Matrix4();
  #meshes: PartMesh[] = [];

  constructor(context: DrawContext, renderer: WebGLRenderer) {
    this.#context = context;
    this.#program = {source: {vertex: '', fragment: ''}, uniforms: context.bindings.uniforms};
    this.#renderer = renderer;
  }

  adopt({shader}: ProgramSpec, source: ProgramSource): void {
    const parts = shader.mode?.parts ?? [];
    const {vertex, fragment} = this.#program.source;
    if (source.vertex !== vertex || source.fragment !== fragment) this.#program.source = source;

    const old = this.#meshes;
    this.#meshes = parts.map((part, at) => {
      const kept = old.at(at)?.part;
      const isSame = kept?.geometry === part.geometry && kept.material === part.material;
      return isSame ? old[at] : this.#createMesh(part);
    });
    for (const [at, mesh] of old.entries())
      if (mesh !== this.#meshes[at]) mesh.retire(this.#renderer);
    this.prepare();
  }

  prepare(): void {
    const {layer} = this.#context;
    for (const mesh of this.#meshes) {
      if (mesh.parent !== layer) layer.add(mesh);
      mesh.follow();
    }
  }

  idMeshes(lens: Lens, range: ElementRange): InstancedMesh[] {
    return this.#meshes.map(mesh => {
      const {idMesh} = mesh;
      idMesh.onBeforeRender = renderer => {
        idMesh.count = this.#bind(renderer, mesh, lens, range);
      };
      return idMesh;
    });
  }

  dispose(): void {
    for (const mesh of this.#meshes) mesh.retire(this.#renderer);
    this.#program.uniforms = {};
  }

  #createMesh(part: MeshPart): PartMesh {
    const context = this.#context;
    const mesh = new PartMesh(part, context, this.#program);
    mesh.onBeforeRender = (renderer, _scene, camera, _geometry, material) => {
      // Under `overrideMaterial` there is nothing that a foreign shader could draw.
      const record =
        material === mesh.material && context.begin(renderer, drawingView(renderer, camera));
      mesh.count = record ? this.#bind(renderer, mesh, record.lens, record.cull()) : 0;
    };
    context.watch(mesh);
    mesh.onBeforeShadow = (renderer, _scene, camera, light) => {
      mesh.count = this.#bindShadow(renderer, mesh, camera, light);
    };
    return mesh;
  }

  #bind(renderer: WebGLRenderer, mesh: PartMesh, lens: Lens, range: ElementRange): number {
    const {bindings, layer} = this.#context;
    const map = mapOf(layer);
    const toWorld = this.#toWorld.makeTranslation(lens.anchor);
    if (map) toWorld.premultiply(map.planeToLocal).premultiply(layer.matrixWorld);
    bindings.set('strataToWorld', toWorld);
    bindings.set('strataToView', lens.toView);
    bindings.set('strataVertices', mesh.part.geometry.attributes.position.count);
    return bindings.bind(renderer, lens, range, mesh.geometry);
  }

  /** Elements are placed and sized for the viewer's camera, but culled and seen by the light's. */
  #bindShadow(renderer: WebGLRenderer, mesh: PartMesh, camera: Camera, light: Camera): number {
    const context = this.#context;
    const record = context.begin(renderer, shadowView(renderer, light, camera));
    if (!record) return 0;
    const count = this.#bind(renderer, mesh, record.sizingLens, record.cull());
    this.#toLight.multiplyMatrices(light.matrixWorldInverse, this.#toWorld);
    context.bindings.set('strataToView', this.#toLight);
    return count;
  }
}
