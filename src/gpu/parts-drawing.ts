import {Matrix4, type Camera, type InstancedMesh, type WebGLRenderer} from 'three';
import type {DrawMode, MeshPart} from '../model/layer-definition.ts';
import {Lens} from '../view/lens.ts';
import {Culler} from './culler.ts';
import type {Drawing, DrawContext} from './drawing.ts';
import type {ElementRange} from './index-list.ts';
import type {PartProgram} from './part-material.ts';
import {PartMesh} from './part-mesh.ts';
import type {ProgramSource, ProgramSpec} from './program-source.ts';

/**
 * Draws each element as some geometries with stock materials. Then `vertex` defines
 * `mat4 place(int row, int element)`, from a part's space to the plane, and what `fragment()`
 * returns multiplies the material's colour.
 */
export function drawAsParts(parts: readonly MeshPart[]): DrawMode {
  return {kind: 'parts', Drawing: PartsDrawing, parts};
}

/** Draws each element as geometries with stock materials: a call for each, and for each shadow map. */
class PartsDrawing implements Drawing {
  readonly renderable = null;
  readonly #context: DrawContext;
  readonly #program: PartProgram;
  readonly #shadowCuller: Culler;
  /** From points relative to the eye: to the scene, and to the view of a light. */
  readonly #toWorld = new Matrix4();
  readonly #toLight = new Matrix4();
  #meshes: PartMesh[] = [];

  constructor(context: DrawContext) {
    this.#context = context;
    this.#program = {source: {vertex: '', fragment: ''}, uniforms: context.bindings.uniforms};
    this.#shadowCuller = new Culler(context.model);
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
    for (const [at, mesh] of old.entries()) if (mesh !== this.#meshes[at]) mesh.dispose();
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
    for (const mesh of this.#meshes) mesh.dispose();
    this.#shadowCuller.dispose();
  }

  #createMesh(part: MeshPart): PartMesh {
    const context = this.#context;
    const mesh = new PartMesh(part, context, this.#program);
    mesh.onBeforeRender = (renderer, _scene, camera, _geometry, material) => {
      // Under `overrideMaterial` there is nothing that a foreign shader could draw.
      const lens = material === mesh.material && context.begin(renderer, camera);
      mesh.count = lens ? this.#bind(renderer, mesh, lens, context.culler.cull(lens)) : 0;
    };
    context.watch(mesh);
    mesh.onBeforeShadow = (renderer, _scene, camera, light) => {
      mesh.count = this.#bindShadow(renderer, mesh, camera, light);
    };
    return mesh;
  }

  #bind(renderer: WebGLRenderer, mesh: PartMesh, lens: Lens, range: ElementRange): number {
    const {bindings, layer, map} = this.#context;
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
    const {layer, map} = context;
    const lightLens = context.begin(renderer, light);
    if (!lightLens || !map?.lastView) return 0;
    const lens = Lens.of({...map.lastView, camera}, layer.matrixWorld, map);
    const range = this.#findCasters(lens, lightLens);
    const count = this.#bind(renderer, mesh, lens, range);
    this.#toLight.multiplyMatrices(light.matrixWorldInverse, this.#toWorld);
    context.bindings.set('strataToView', this.#toLight);
    return count;
  }

  #findCasters(lens: Lens, lightLens: Lens): ElementRange {
    const {model, culler} = this.#context;
    if (model.definition.chooseRows) return culler.cull(lens);
    // A reach in the viewer's pixels means nothing to the light.
    if (model.reach.pixels) return {list: null, start: 0, count: model.count};
    return this.#shadowCuller.cull(lightLens, 0, {meters: model.reach.meters});
  }
}
