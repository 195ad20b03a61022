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

  /** Real touches. Each step lists where all fingers are, as `[x, y]`; an empty one lifts them. */
  async touch({page, frame}, steps) {
    const box = await (await (await frame()).frameElement()).boundingBox();
    const scale = box.width / (await (await frame()).evaluate('innerWidth'));
    const session = await page.context().newCDPSession(page);
    let down = 0;
    for (const fingers of steps) {
      const type =
        fingers.length === 0 ? 'touchEnd' : fingers.length > down ? 'touchStart' : 'touchMove';
      const touchPoints = fingers.map(([x, y], id) => ({
        x: box.x + x * scale,
        y: box.y + y * scale,
        id
      }));
      await session.send('Input.dispatchTouchEvent', {type, touchPoints});
      down = fingers.length;
    }
    await session.detach();
  },

  emulateMedia: ({page}, features) => page.emulateMedia(features),

  /** Keeps a picture in .cache/screenshots, for people to look at. */
  saveScreenshot(_context, name, dataUrl) {
    mkdirSync('.cache/screenshots', {recursive: true});
    writeFileSync(`.cache/screenshots/${name}.png`, dataUrl.split(',')[1], 'base64');
  }
};
