/** Gives a page `startAllocations()`, and `stopAllocations()` for the bytes allocated since, garbage too. */
export async function exposeAllocations(page) {
  const session = await page.context().newCDPSession(page);
  const bytesOf = ({selfSize, children}) =>
    children.reduce((sum, child) => sum + bytesOf(child), selfSize);
  await page.exposeFunction('startAllocations', () =>
    session.send('HeapProfiler.startSampling', {
      samplingInterval: 512,
      includeObjectsCollectedByMajorGC: true,
      includeObjectsCollectedByMinorGC: true
    })
  );
  await page.exposeFunction('stopAllocations', async () =>
    bytesOf((await session.send('HeapProfiler.stopSampling')).profile.head)
  );
}
