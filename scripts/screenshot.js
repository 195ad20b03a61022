// Takes pictures of examples: `node scripts/screenshot.js demo paths` writes .cache/screenshots/*.png.
import {launchChromium} from './chromium.js';
import {openExample, startExamples} from './examples-server.js';

const [server, browser] = await Promise.all([startExamples(), launchChromium()]);
try {
  for (const name of process.argv.slice(2)) {
    const {page, problems} = await openExample(
      browser,
      name === 'demo' ? server.url : `${server.url}${name}/`
    );
    const path = `.cache/screenshots/example-${name}.png`;
    await page.screenshot({path});
    console.log(path, ...problems);
    await page.close();
  }
} finally {
  await Promise.all([server.close(), browser.close()]);
}
