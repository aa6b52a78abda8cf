import { fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { launchChromium } from '../test/support/chromium.js';
import { median } from './measure.js';

const EDITS = 500;
const WARM_UP_EDITS = 100;
const REPORT_HEAP = `data:text/javascript,process.on('message', () => { gc(); process.send(process.memoryUsage().heapUsed / 1e6); })`;

/** Starts `quayside dev`, opens its page, and edits a template on it again and again. `edit` gives the text to wait for. */
export async function measureDevServer({ project, expectedText }, edit) {
  const start = performance.now();
  const child = fork(path.resolve(import.meta.dirname, '../dist/cli.js'), ['dev', project, '--port', '0'], {
    execArgv: ['--expose-gc', '--import', REPORT_HEAP],
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const [printed] = await once(child.stdout, 'data');
  const seconds = (performance.now() - start) / 1000;
  const heap = async () => (child.send('heap'), (await once(child, 'message'))[0]);
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const opened = performance.now();
    await page.goto(/http\S+/.exec(printed)[0]);
    await page.getByText(expectedText).first().waitFor();
    const firstPage = (performance.now() - opened) / 1000;
    const root = await page
      .getByText(edit())
      .first()
      .evaluateHandle((element) => element.getRootNode());

    const waits = [];
    let warmHeap;
    for (let count = 1; count <= EDITS; count++) {
      const saved = performance.now();
      await root.evaluate(async (shadow, text) => {
        while (shadow.querySelector('i')?.textContent !== text)
          await new Promise((resolve) => setTimeout(resolve));
      }, edit());
      waits.push(performance.now() - saved);
      if (count === WARM_UP_EDITS) warmHeap = await heap();
    }
    return {
      seconds,
      'first page (s)': firstPage,
      'edit to DOM (ms)': median(waits),
      'heap growth': (await heap()) / warmHeap,
    };
  } finally {
    child.kill('SIGKILL');
    await browser.close();
  }
}
