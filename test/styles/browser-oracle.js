// Puts each stylesheet on a real component, and as it is written on a plain element, and compares what Chromium computes.
import { expect } from 'vitest';
import { openScripts } from '../support/browser.js';
import { compileMain, install, project } from '../support/project.js';

const MARKUP = `<div class="a"><p class="b x"><span class="a c">1</span><span dir="rtl" class="b"><i class="c" dir="ltr">2</i></span></p><p class="a b">3</p><div class="c"><p data-k="a, &amp; {">4</p><i class="x">5</i></div></div><p class="b" dir="rtl"><span class="x">6</span></p><div class="c x"><div class="a"><span>7</span></div></div>`;

/** How many custom properties, `--m0` and up, a sheet may use to mark the elements that a rule matches. */
export const MARKS = 24;

export const MODES = {
  'native shadow': {},
  'native shadow, scoped': { scoped: true },
  'synthetic shadow': { synthetic: true },
  'synthetic shadow, scoped': { synthetic: true, scoped: true },
  'light DOM': { light: true },
  'light DOM, scoped': { light: true, scoped: true },
};

/** The sheets under which some element has another value for one of `properties` than it has unbundled. */
export async function differences(sheets, properties, mode, { lwc = 'lwc' } = {}) {
  const { synthetic, light, scoped } = mode;
  const files = Object.fromEntries(
    sheets.flatMap((css, index) => [
      [
        `x/c${index}/c${index}.js`,
        `import { LightningElement } from 'lwc';
        export default class extends LightningElement { ${light ? `static renderMode = 'light';` : ''} }`,
      ],
      [
        `x/c${index}/c${index}.html`,
        `<template ${light ? 'lwc:render-mode="light"' : ''}>${MARKUP}</template>`,
      ],
      [`x/c${index}/c${index}${scoped ? '.scoped' : ''}.css`, css],
    ]),
  );
  files['x/main/main.js'] = `${synthetic ? `import '@lwc/synthetic-shadow';` : ''}
    import { createElement } from 'lwc';
    ${sheets.map((_, index) => `import C${index} from 'x/c${index}';`).join('')}
    const classes = [${sheets.map((_, index) => `C${index}`)}];
    window.create = (index) => createElement('x-c' + index, { is: classes[index] });`;
  const baseDir = install(project({ ...files, 'lwc.config.json': { modules: [{ dir: '.' }] } }), { lwc });
  const { code, diagnostics } = await compileMain({ baseDir, format: 'iife', external: [] });
  expect(diagnostics.filter((each) => ![2230, 2231].includes(each.code))).toEqual([]);

  const page = await openScripts(code);
  const marks = Array.from({ length: MARKS }, (_, index) => `--m${index}`);
  const found = await page.evaluate(compareInPage, { sheets, marks, properties, mode, markup: MARKUP });
  expect(page.errors).toEqual([]);
  return found;
}

function compareInPage({ sheets, marks, properties, mode, markup }) {
  for (const name of marks) CSS.registerProperty({ name, inherits: false });
  const isGlobal = mode.light && !mode.scoped;
  const element = (name, className) => Object.assign(document.createElement(name), { className });
  /** The ancestor and the sibling outside have the classes that sheets use, so a selector that is not scoped shows. */
  const place = (host) => {
    const around = document.body.appendChild(element('div', 'a b c x'));
    host.classList.add('h');
    around.append(element('p', 'a b c x'), host);
    return around;
  };
  const stylesIn = (host) =>
    [host.previousSibling, host, ...(host.shadowRoot ?? host).querySelectorAll(':not(style)')].flatMap(
      (each, at) =>
        ['', '::before'].flatMap((pseudo) => {
          const style = getComputedStyle(each, pseudo);
          return [...marks, ...properties].map(
            (name) => `${at}${pseudo} ${name}: ${style.getPropertyValue(name)}`,
          );
        }),
    );

  const measure = (host, finish) => {
    const around = place(host);
    finish?.();
    const styles = stylesIn(host);
    around.remove();
    document.adoptedStyleSheets = [];
    document.head.replaceChildren();
    return styles;
  };

  return sheets.flatMap((css, index) => {
    const actual = measure(window.create(index));
    const plain = element(`plain-c${index}`, '');
    const expected = measure(plain, () => {
      const root = isGlobal ? plain : plain.attachShadow({ mode: 'open' });
      root.innerHTML = markup;
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(css);
      root.getRootNode().adoptedStyleSheets = [sheet];
    });
    const at = expected.findIndex((value, place) => value !== actual[place]);
    return at === -1 ? [] : [{ css, expected: expected[at], actual: actual[at] }];
  });
}
