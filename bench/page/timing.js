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

/** The median of up to `most` turns: at least three, and then as many as fit in three seconds. */
export async function repeat(measureTurn, most = 21) {
  const values = [];
  const end = performance.now() + 3000;
  while (values.length < 3 || (values.length < most && performance.now() < end)) {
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
