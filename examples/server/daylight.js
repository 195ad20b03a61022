// Day and night through the June solstice of 2025, from where the Sun stands.
const RADIANS = Math.PI / 180;
const DECLINATION = 23.44;
/** The Sun runs this many minutes behind the clock on that day. */
const LAG = 1.8;

export const TIMES = {
  start: '2025-06-21T00:00:00Z',
  end: '2025-06-21T23:00:00Z',
  default: '2025-06-21T19:00:00Z'
};

/** The outline of the night at a time, which on that day holds the South Pole. */
export function nightAt(time) {
  if (!(time >= Date.parse(TIMES.start) && time <= Date.parse(TIMES.end))) {
    throw new Error(`TIME must be from ${TIMES.start} to ${TIMES.end}`);
  }
  const minutes = (time - Date.parse(TIMES.start)) / 60_000 - LAG;
  const noon = 180 - minutes / 4;
  const edge = Array.from({length: 721}, (_, step) => {
    const lng = step / 2 - 180;
    const slope = -Math.cos((lng - noon) * RADIANS) / Math.tan(DECLINATION * RADIANS);
    return [lng, Math.atan(slope) / RADIANS];
  });
  return [{points: [...edge, [180, -90], [-180, -90]], bounds: [-180, -90, 180, 90]}];
}
