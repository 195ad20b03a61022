// An ordinary three.js application: it owns the renderer, the camera and the controls.
import * as THREE from 'three';
import {OrbitControls} from 'three/addons/controls/OrbitControls.js';

export interface Table {
  renderer: THREE.WebGLRenderer;
  scene: THREE.Scene;
  camera: THREE.PerspectiveCamera;
  controls: OrbitControls;
}

/** A slab whose top, just below y = 0, covers `top`. */
export function createTable(container: HTMLElement, top: THREE.Box3, onChange: () => void): Table {
  const renderer = new THREE.WebGLRenderer({antialias: true, alpha: true});
  container.append(renderer.domElement);

  const {x: width, z: depth} = top.getSize(new THREE.Vector3());
  const slab = new THREE.Mesh(
    new THREE.BoxGeometry(width + 0.2, 0.2, depth + 0.2),
    new THREE.MeshLambertMaterial({color: '#8a6a4d'})
  );
  top.getCenter(slab.position).y = -0.102;
  const sun = new THREE.DirectionalLight('white', 1.5);
  sun.position.set(-1, 3, 2);
  const scene = new THREE.Scene().add(slab, sun, new THREE.AmbientLight('white', 0.8));

  const camera = new THREE.PerspectiveCamera(40, 1, 0.05, 100);
  // Further back on an upright screen, where the table would not fit.
  camera.position.set(0.7, 5.4, 4.4).multiplyScalar(Math.max(1, (1.2 * innerHeight) / innerWidth));
  const controls = new OrbitControls(camera, renderer.domElement);
  Object.assign(controls, {maxPolarAngle: 1.3, minDistance: 0.3, maxDistance: 20});
  controls.addEventListener('change', onChange);

  const fit = (): void => {
    renderer.setPixelRatio(devicePixelRatio);
    renderer.setSize(container.clientWidth, container.clientHeight);
    camera.aspect = container.clientWidth / container.clientHeight;
    camera.updateProjectionMatrix();
    onChange();
  };
  new ResizeObserver(fit).observe(container);
  fit();
  return {renderer, scene, camera, controls};
}
