import {BoxGeometry, ConeGeometry, Group, Mesh, MeshLambertMaterial} from 'three';

const walls = new MeshLambertMaterial({color: '#fff6e6'});
const tiles = new MeshLambertMaterial({color: '#d2512f', flatShading: true});
const glass = new MeshLambertMaterial({color: '#35618f'});

/** A block that stands on `bottom`. */
function block(width: number, height: number, bottom: number, material = walls): Mesh {
  const mesh = new Mesh(new BoxGeometry(width, height, width), material);
  mesh.position.y = bottom + height / 2;
  return mesh;
}

const roof = new ConeGeometry(0.85, 0.6, 4).rotateY(Math.PI / 4).translate(0, 1.1, 0);

// Both are one unit wide. A model from GLTFLoader goes in the same way.
export const house = new Group().add(block(1, 0.8, 0), new Mesh(roof, tiles));
export const tower = new Group().add(
  block(1, 0.1, 0),
  block(0.8, 0.6, 0.1, glass),
  block(0.9, 0.03, 0.7),
  block(0.5, 0.15, 0.73),
  block(0.1, 0.12, 0.88)
);
