import type {Material, WebGLRenderer} from 'three';
import {backendOf} from '../renderer/backend.ts';

/** Beyond this many, the one that was last of use longest ago goes. */
const MAX_KEPT = 64;

interface Store {
  holders: Set<object>;
  materials: Set<Material>;
}

const stores = new WeakMap<WebGLRenderer, Store>();

/**
 * Keeps a renderer's programs beyond their layers, until the function returned is called. three
 * deletes a program with its last material, and the next layer of that kind would link it again.
 */
export function keepPrograms(renderer: WebGLRenderer): () => void {
  const store = stores.get(renderer) ?? {holders: new Set(), materials: new Set()};
  stores.set(renderer, store);
  const release = (): void => {
    if (!store.holders.delete(release) || store.holders.size > 0) return;
    stores.delete(renderer);
    for (const material of store.materials) material.dispose();
  };
  store.holders.add(release);
  return release;
}

/** Disposes of a material, unless it is needed to keep a program. It must hold no layer's data. */
export function retireMaterial(material: Material, renderer: WebGLRenderer): void {
  const kept = stores.get(renderer)?.materials;
  const backend = backendOf(renderer);
  const unheld = new Set(kept && backend.programsOf(material));
  for (const other of [...(kept ?? [])]) {
    if (unheld.size === 0) break;
    const shared = backend.programsOf(other).filter(program => unheld.delete(program));
    if (shared.length > 0 && kept?.delete(other)) kept.add(other);
  }
  if (!kept || unheld.size === 0) return material.dispose();

  backend.forgetUniforms(material);
  const [oldest] = kept.add(material);
  if (kept.size > MAX_KEPT && kept.delete(oldest)) oldest.dispose();
}
