import {circleRing} from './oracle.js';

/** The region that ScatterplotLayer's docs give a row. */
export function circleOutline(camera, {position, radius, lineWidth = 1}, props) {
  const center = camera.toWorld(position);
  const [x, y, scale] = camera.worldToScreen(center);
  const toPixels = (size, prefix) => {
    const unit = props[`${prefix}Units`] === 'pixels' ? 1 : camera.meter(position[1]) * scale;
    const pixels = size * (props[`${prefix}Scale`] ?? 1) * unit;
    return Math.min(
      Math.max(pixels, props[`${prefix}MinPixels`] ?? 0),
      props[`${prefix}MaxPixels`] ?? 1e9
    );
  };
  const half = props.stroked ? toPixels(lineWidth, 'lineWidth') / 2 : 0;
  const middle = toPixels(radius, 'radius');
  const place = props.billboard
    ? (dx, dy) => [x + dx, y + dy]
    : (dx, dy) => camera.worldToScreen([center[0] + dx / scale, center[1] + dy / scale, center[2]]);
  const radii =
    props.filled === false && middle > half ? [middle + half, middle - half] : [middle + half];
  return radii.map(each => circleRing(each, place));
}
