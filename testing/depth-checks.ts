import {Mesh, MeshBasicMaterial, PlaneGeometry, Vector3} from 'three';
import {Layer, PositionColumn} from '../src/index.ts';
import type {LayerProps, LayerShader, Position, Reach, Shape} from '../src/index.ts';
import type {Picture} from './gl-probes.ts';
import {assert, SIZE, type Rig} from './rig.ts';

const MAGENTA = [255, 0, 255, 255];
/** In pixels: under the lifted rows, through the taller of them, and over all. */
const HEIGHTS = [3, 33, 150];
const HALF_SIDE = 500;
/** Where a body meets the roof, a pixel may go to either. */
const MAX_DIFFERENT = 12;
/** Picks keep this far from where a row meets the roof, as the joint of a wide line has no one depth. */
const AROUND = [-2, -1, 0, 1, 2];

/** A level, solid square. */
class RoofLayer extends Layer<unknown, LayerProps & {getPosition: Position; half: number}> {
  protected readonly columns = {getPosition: new PositionColumn()};

  protected getShader(): LayerShader {
    return {
      solid: true,
      vertex: `vec4 vertex(int row, int element, int corner) {
        vec2 offset = halfSide * quadCorner(corner);
        return toClip(getPosition(row) + vec3(offset.x, 0.0, offset.y));
      }`,
      fragment: `vec4 fragment() { return vec4(1.0, 0.0, 1.0, 1.0); }`
    };
  }

  protected override getUniforms(): {halfSide: number} {
    return {halfSide: this.props.half};
  }

  protected getReach(): Reach {
    return {meters: 2 * this.props.half};
  }

  protected getShape(shape: Shape, row: number): void {
    const {half} = this.props;
    const center = this.columns.getPosition.at(row, new Vector3());
    // prettier-ignore
    shape.polygon([[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([x, z]) => new Vector3(x, 0, z).multiplyScalar(half).add(center)));
  }
}

/**
 * A roof over the view at several heights. As one of three's own meshes it shows what the depth buffer
 * makes of the layer. As a solid layer, before or after it, it must give the same picture, and picks to match.
 */
export async function checkAmongSolids<Row>(rig: Rig<Row>): Promise<void> {
  const {viewer, group, site} = rig;
  const {map, scene, viewState} = viewer;
  const half = (HALF_SIDE * map.plane.worldSize) / (512 * 2 ** viewState.zoom);
  const mesh = new Mesh(
    new PlaneGeometry(2 * half, 2 * half).rotateX(-Math.PI / 2),
    new MeshBasicMaterial({color: 'magenta'})
  );
  await rig.picture();
  // What stands on the ground is painted in tree order, and so may be covered by a later body.
  const orders = rig.heights[0] > 0 ? [true, false] : [true];
  let seen = 0;
  for (const pixels of HEIGHTS) {
    const getPosition = [viewState.longitude, viewState.latitude, pixels * site.metersPerPixel];
    map.toLocal(getPosition, mesh.position);
    scene.add(mesh);
    const wanted = await rig.picture();
    scene.remove(mesh);

    const roof = new RoofLayer({data: [null], getPosition, half, pickable: true});
    for (const isFirst of orders) {
      map.add(...(isFirst ? [roof, group] : [group, roof]));
      const about = `with a roof ${pixels} pixels up, ${isFirst ? 'before' : 'after'} it in the tree`;
      const {bytes} = await rig.picture();
      const different = bytes.filter(
        (byte, at) => at % 4 === 1 && Math.abs(byte - wanted.bytes[at]) > 16
      ).length;
      assert(
        different <= MAX_DIFFERENT,
        `${about}, ${different} pixels differ from those with a mesh`
      );
      seen += await checkPicks(rig, roof, wanted, about);
    }
    roof.dispose();
  }
  assert(seen > 0, 'no pick was tried on a row');
  mesh.geometry.dispose();
  mesh.material.dispose();
}

/** Picks at the inside of some rows. Returns how many it has tried. */
async function checkPicks<Row>(
  rig: Rig<Row>,
  roof: Layer,
  picture: Picture,
  about: string
): Promise<number> {
  const pending = {roof: 2, row: 2};
  const isRoof = (x: number, y: number): boolean =>
    picture.at(x, y).every((byte, at) => byte === MAGENTA[at]);
  const isHidden = picture.bytes.every((byte, at) => byte === MAGENTA[at % 4]);
  for (let y = 2.5; y < SIZE.height - 2; y += 3) {
    for (let x = 2.5; x < SIZE.width - 2; x += 3) {
      const around = AROUND.flatMap(dx => AROUND.map(dy => isRoof(x + dx, y + dy)));
      const shows = around.every(Boolean) ? 'roof' : around.includes(true) ? null : 'row';
      if (!shows || pending[shows] === 0) continue;
      // A label is picked between its letters too.
      if (shows === 'roof' && rig.specimen.isSparse && !isHidden) continue;
      if (shows === 'roof' && Math.min(...rig.distancesTo([x, y])) > -1) continue;
      pending[shows]--;
      for (const method of ['gpu', 'cpu'] as const) {
        const hit = await rig.viewer.viewport.pickObject({x, y, method});
        const isRight = hit?.layer === (shows === 'roof' ? roof : rig.layer);
        assert(
          isRight,
          `${about}, pixel ${x}, ${y} shows a ${shows}, and the ${method} picks ${hit?.layer.name}`
        );
      }
    }
  }
  return 4 - pending.roof - pending.row;
}
