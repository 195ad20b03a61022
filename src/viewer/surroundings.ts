import {DirectionalLight, HemisphereLight, type Object3D, type PerspectiveCamera} from 'three';
import type {Scene, WebGLRenderer} from 'three';
import {Sky, type SkyOptions} from './sky.ts';

/**
 * What a viewer adds to its scene: lights, unless it has its own, and a sky if that is asked for. They
 * are there only while it is rendered, so the scene stays as the user has made it.
 */
export class Surroundings {
  sky: SkyOptions | boolean | null | undefined;
  readonly #scene: Scene;
  /** Together they show a level, matt surface in its own colour. The sun is in the south-west. */
  readonly #lights = [
    new HemisphereLight('white', '#b0b0b0', 0.6 * Math.PI),
    new DirectionalLight('white', 0.4 * Math.PI * Math.SQRT2)
  ];
  #sky: Sky | null = null;

  constructor(scene: Scene) {
    this.#scene = scene;
    this.#lights[1].position.set(-0.8, 1, 0.6);
  }

  render(renderer: WebGLRenderer, camera: PerspectiveCamera): void {
    const scene = this.#scene;
    const {fog} = scene;
    const added: Object3D[] = scene.environment || hasLight(scene) ? [] : [...this.#lights];
    if (this.sky) {
      const sky = (this.#sky ??= new Sky());
      sky.aim(camera, this.sky);
      scene.fog ??= sky.fog;
      added.push(sky);
    }
    // Not by `add`, which would tell listeners.
    scene.children.push(...added);
    try {
      renderer.render(scene, camera);
    } finally {
      for (const object of added) scene.children.splice(scene.children.lastIndexOf(object), 1);
      if (scene.fog === this.#sky?.fog) scene.fog = fog;
    }
  }

  dispose(): void {
    this.#sky?.geometry.dispose();
    this.#sky?.material.dispose();
  }
}

/** A light that is switched off counts, as the user wants it dark. Groups that are off are not entered. */
function hasLight(node: Object3D): boolean {
  return 'isLight' in node || (node.visible && node.children.some(hasLight));
}
