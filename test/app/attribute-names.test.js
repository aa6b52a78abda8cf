import fs from 'node:fs';
import path from 'node:path';
import { release } from 'quayside';
import { expect, test } from 'vitest';
import { buildCleanly, openBuild } from '../support/app.js';
import { host, visit } from '../support/browser.js';
import { component, project } from '../support/project.js';

const ATTRIBUTES = {
  readOnly: 'readonly',
  maxLength: 'maxlength',
  htmlFor: 'for',
  tabIndex: 'tabindex',
  ariaDescribedBy: 'aria-describedby',
  ariaOwnIdea: 'aria-own-idea',
  someText: 'some-text',
};
const PROPERTIES = Object.keys(ATTRIBUTES);
const WRITTEN = Object.values(ATTRIBUTES)
  .map((name, index) => `${name}="${index}"`)
  .join(' ');
const GLOBALS = 'hidden draggable="false" spellcheck="false" title="tip"';
const field = (name) => ({
  [`src/modules/x/${name}/${name}.js`]: component(PROPERTIES.map((property) => `@api ${property};`).join('')),
  [`src/modules/x/${name}/${name}.html`]: `<template><p>${PROPERTIES.map((property) => `{${property}}`)};{title}</p></template>`,
});

test("a root takes LWC's name for a property, and its name in kebab case", async () => {
  const kebab = PROPERTIES.map((name, index) => `${name.replace(/[A-Z]/g, '-$&')}="${index}"`).join(' ');
  const files = {
    ...field('app'),
    'src/index.html': `<x-app ${WRITTEN}></x-app><x-app ${kebab} ${GLOBALS}></x-app>`,
  };
  const page = await openBuild(await buildCleanly(files, { mode: 'dev' }));
  expect([
    await page.locator('p').allTextContents(),
    await page.locator('[hidden]').count(),
    page.errors,
  ]).toEqual([['0,1,2,3,4,5,6;', '0,1,2,3,4,5,6;tip'], 1, []]);
});

test("released elements take the attributes that their manifest lists, and keep HTML's own", async () => {
  const projectDir = project({
    ...field('solo'),
    ...field('nested'),
    'src/modules/x/form/form.js': component('@api hidden;'),
    'src/modules/x/form/form.html':
      '<template><i>{hidden}</i><x-nested lwc:if={never}></x-nested></template>',
    'dist/index.html': `<x-solo ${WRITTEN} ${GLOBALS}></x-solo><x-nested ${WRITTEN} ${GLOBALS}></x-nested><x-form hidden="own"></x-form>
      <script src="elements.iife.js"></script>`,
  });
  const library = {
    expose: ['x/solo', 'x/nested', 'x/form'],
    formats: ['iife'],
    minify: false,
    sourcemap: false,
  };
  expect((await release({ projectDir, library })).diagnostics).toEqual([]);
  const dist = path.join(projectDir, 'dist');
  const [{ declarations }] = JSON.parse(
    fs.readFileSync(path.join(dist, 'custom-elements.json'), 'utf8'),
  ).modules;
  const { attributes, members } = declarations.find(({ tagName }) => tagName === 'x-nested');
  expect(attributes.map(({ fieldName, name }) => [fieldName, name])).toEqual(Object.entries(ATTRIBUTES));
  expect(members.map(({ name, attribute }) => [name, attribute])).toEqual(Object.entries(ATTRIBUTES));

  const page = await visit(await host(dist));
  const elements = page.locator('x-solo, x-nested');
  const state = () =>
    elements.evaluateAll((all) =>
      all.map((element) => [
        element.shadowRoot.textContent,
        ...['hidden', 'draggable', 'spellcheck', 'title'].map((name) => element.getAttribute(name)),
      ]),
    );
  expect(await state()).toEqual(Array(2).fill(['0,1,2,3,4,5,6;tip', '', 'false', 'false', 'tip']));
  await elements.evaluateAll((all) => {
    for (const element of all) {
      element.setAttribute('maxlength', '9');
      for (const name of ['readonly', 'hidden', 'title']) element.removeAttribute(name);
    }
  });
  expect(await state()).toEqual(Array(2).fill([',9,2,3,4,5,6;', null, 'false', 'false', null]));
  expect([await page.locator('i').textContent(), page.errors]).toEqual(['own', []]);
});
