export const sleep = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The milliseconds that `work` takes. */
export async function time(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median of up to `most` turns: as many as fit in three seconds, or three that fit in ten. */
export async function repeat(measureTurn, most = 21) {
  const values = [];
  const start = performance.now();
  while (values.length < most && performance.now() - start < (values.length < 3 ? 10_000 : 3000)) {
    values.push(await measureTurn(values.length));
    await sleep(0);
  }
  return median(values);
}

/** Waits for the GPU, so that its work counts. */
export function finish(gl) {
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
}

/** The JavaScript heap and its array buffers, in bytes. */
export async function memory() {
  for (let turn = 0; turn < 3; turn++) {
    globalThis.gc();
    await sleep(20);
  }
  return performance.memory.usedJSHeapSize;
}

/** The longest that the main thread is busy at a stretch, over some milliseconds. */
export async function longestTask(milliseconds) {
  const end = performance.now() + milliseconds;
  let longest = 0;
  while (performance.now() < end) longest = Math.max(longest, await time(() => sleep(0)));
  return longest;
}
