import { createRequire } from 'node:module';
import { writeFiles } from '../../test/support/write-files.js';

const manifest = createRequire(import.meta.url)('lightning-base-components/package.json');

/** One root that imports every exposed module of `lightning-base-components`. */
export function writeBaseWorkload(folder) {
  const { expose } = manifest.lwc;
  writeFiles(folder, {
    'package.json': { name: 'base', lwc: { modules: [{ npm: manifest.name }] } },
    'modules/bench/app/app.js': `
      import { LightningElement } from 'lwc';
      ${expose.map((specifier, index) => `import * as module${index} from '${specifier}';`).join('\n')}
      globalThis.modules = { ${expose.map((specifier, index) => `'${specifier}': module${index}`).join(', ')} };
      export default class App extends LightningElement {
        label = Object.keys(globalThis.modules).length + ' modules';
      }`,
    'modules/bench/app/app.html':
      '<template><h1>Base</h1><lightning-button label={label}></lightning-button></template>',
    // The package imports these three without shipping them.
    'modules/lightning/mobileCapabilities/mobileCapabilities.js': 'export function getBarcodeScanner() {}',
    'modules/lightning/primitiveUtils/primitiveUtils.js': 'export function reflectAttribute() {}',
    'modules/force/navigation/navigation.js': `
      export class CurrentPageReference {}
      export const NavigationMixin = (Base) => Base;`,
  });
  return {
    expectedText: `${expose.length} modules`,
    template: 'modules/bench/app/app.html',
    script: 'modules/bench/app/app.js',
  };
}

/** A page of five base components, which lead to some 600 modules. */
export function writeBasePageWorkload(folder) {
  const written = writeBaseWorkload(folder);
  writeFiles(folder, {
    [written.script]: `
      import { LightningElement } from 'lwc';
      export default class App extends LightningElement {
        options = [{ label: 'North', value: 'north' }];
        columns = [{ label: 'Vessel', fieldName: 'name' }];
        rows = [{ id: '1', name: 'Morning ferry' }];
      }`,
    [written.template]: `<template>
      <lightning-card title="Arrivals">
        <lightning-input label="Vessel"></lightning-input>
        <lightning-combobox label="Quay" options={options}></lightning-combobox>
        <lightning-datatable key-field="id" columns={columns} data={rows}></lightning-datatable>
        <lightning-button label="Moor"></lightning-button>
      </lightning-card>
    </template>`,
  });
  return { ...written, expectedText: 'Moor' };
}
