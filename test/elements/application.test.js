import { expect, test } from 'vitest';
import { buildCleanly, contentsOf, openBuild } from '../support/app.js';
import { styleOf } from '../support/browser.js';
import { eventually, openDev, serveProject } from '../support/dev.js';
import { component, project } from '../support/project.js';

const FILES = {
  'quayside.config.mjs': `import { partsService } from 'quayside/parts'; import { htmlImportsService } from 'quayside/html-imports';
    export default { csp: true, services: [partsService({ declarativeShadowDom: true }), htmlImportsService()] };`,
  'src/index.html': '<!doctype html><body><plain-card id="early"></plain-card>',
  'src/modules/x/app/app.js': component(
    '',
    `import '../../../elements/plain-card.js'; import '../../../old/badge.html';`,
  ),
  'src/modules/x/app/app.html':
    '<template><h1>LWC</h1><plain-card lwc:external></plain-card><old-badge lwc:external></old-badge></template>',
  'src/modules/x/app/app.css': 'h1 { color: red; }',
  'src/elements/plain-card.js': `import css from './plain-card.css'; import html from './plain-card.html';
    export default class Card extends HTMLElement { constructor() { super(); this.attachShadow({ mode: 'open' }).innerHTML = '<style>' + css + '</style>' + html; } }
    customElements.define('plain-card', Card);`,
  'src/elements/plain-card.css': 'b {\r\n  color: blue;\r\n}',
  'src/elements/plain-card.html': '<b>  parts </b>',
  'src/old/define.html': `<script>window.define = (tag) => customElements.define(tag, class extends HTMLElement { constructor() { super(); this.attachShadow({ mode: 'open' }).append(document.getElementById(tag).content.cloneNode(true)); } });</script>`,
  'src/old/badge.html': `<link rel="import" href="define.html"><dom-module id="old-badge"><template><style>\r\ni { color: green; }</style><i>module</i></template><style>body { font-size: 30px; }</style><script>define('old-badge')</script></dom-module>`,
};
const looksOf = async (page) => [
  await styleOf(page, 'h1'),
  await styleOf(page, 'x-app b'),
  await styleOf(page, '#early b'),
  await styleOf(page, 'i'),
  await styleOf(page, 'body', 'fontSize'),
];
const LOOKS = ['rgb(255, 0, 0)', 'rgb(0, 0, 255)', 'rgb(0, 0, 255)', 'rgb(0, 128, 0)', '30px'];

test('all three kinds run under a policy of hashes, which blocks a later script', async () => {
  const folder = project(FILES);
  const [cold, warm] = [await buildCleanly(folder), await buildCleanly(folder)];
  expect(contentsOf(warm.buildDir)).toEqual(contentsOf(cold.buildDir));
  expect(warm.manifest.pivots[0].csp).not.toContain('unsafe');
  expect(contentsOf(warm.buildDir)['index.html']).toContain(
    '<plain-card id="early"><template shadowrootmode="open"><style>b{color:#00f}</style><b>parts</b></template>',
  );
  const page = await openBuild(warm);
  expect([await looksOf(page), page.errors]).toEqual([LOOKS, []]);

  await page.evaluate(
    `document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }))`,
  );
  await eventually(() => page.errors.join()).toContain('violated script-src');
  expect(await page.evaluate('window.ran')).toBeUndefined();
});

test('the dev server runs them too, and follows their files', async () => {
  const { url, save } = await serveProject(FILES);
  const page = await openDev(url);
  expect([await looksOf(page), page.errors]).toEqual([LOOKS, []]);
  save({ 'src/elements/plain-card.css': 'b { color: red; }' });
  await eventually(() => styleOf(page, 'x-app b')).toBe(LOOKS[0]);
});
