// What browser tests ask of Node and Playwright, through `commands` of 'vitest/browser'.
import {mkdirSync, writeFileSync} from 'node:fs';

export const commands = {
  /** Real mouse input. Steps are `[method, ...arguments]`; moves are in the test page's pixels. */
  async mouse({page, frame}, steps) {
    const testFrame = await frame();
    const box = await (await testFrame.frameElement()).boundingBox();
    const scale = box.width / (await testFrame.evaluate('innerWidth'));
    for (const [method, ...rest] of steps) {
      if (method === 'move')
        await page.mouse.move(box.x + rest[0] * scale, box.y + rest[1] * scale, rest[2]);
      else if (method.startsWith('key'))
        await page.keyboard[method.slice(3).toLowerCase()](...rest);
      else await page.mouse[method](...rest);
    }
  },

  /** Keeps a picture in .cache/screenshots, for people to look at. */
  saveScreenshot(_context, name, dataUrl) {
    mkdirSync('.cache/screenshots', {recursive: true});
    writeFileSync(`.cache/screenshots/${name}.png`, dataUrl.split(',')[1], 'base64');
  }
};
