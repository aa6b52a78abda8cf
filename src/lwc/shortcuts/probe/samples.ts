// What the probe compiles. Between them, the scripts take each edit of the fast path, and hold syntax that it leaves alone.
import type { SourceKind } from '../../source-kind.ts';
import type { LwcShared } from '../fast-path/script.ts';
import type { TransformJob, TransformSettings } from '../../transform/job.ts';
import { loadCompiler } from '../../transform/official.ts';

const SCRIPTS = [
  `'use strict';
import { LightningElement, api, track, wire } from 'lwc';
import fallback, { adapter, adapters } from 'x/adapters';
import look from './look.scoped.css';
const key = Symbol();
export default class Thing extends LightningElement {
  static stylesheets = [look];
  static [key];
  @api label = 'a';
  @api get both() {} set both(value) {}
  @api get readOnly() {}
  @api act() {}
  @track state = {};
  @wire(adapter) bare;
  @wire(adapters.one, { id: '$label', 'a-b': '$state.a.b', pair: '$state.a', list: ['$label'], key }) wired;
  @wire(fallback, {}) receive() {}
  empty;
  arrow = () => this.empty?.a ?? \`\${key}\`;
  async *[key]([first, ...others]) { for await (const each of others) yield (first ||= each); }
}`,
  `import { api } from 'lwc';
import { Base } from 'x/base';
export class Plain { a = 1; static b = 2; }
export const mixin = (Parent) => class extends Parent { @api mixed; };
export default class extends Base { a = 1; constructor(b) { super(b); this.b = b; } }`,
  `import { Base, mixin } from 'x/base';
class Thing extends Base {}
export default mixin(Thing);`,
  `import { Thing } from 'x/base';
export const load = async () => await import('x/lazy');
export default Thing;`,
  `export default { copy: ({ a, ...others }) => ({ ...others, a }) };`,
];
const LIBRARY = 'function helper() {}\nexport default helper;';

const TEMPLATES = [
  `<template>
  <h1 class="a" style="top: 0">Static <b>text</b></h1>
  <p lwc:if={a} id="b" class={b} onclick={c}>{d.e}</p>
  <template lwc:else>Otherwise</template>
  <x-one lwc:ref="one" title="a" value={f}><i slot="g">h</i></x-one>
  <template for:each={list} for:item="item"><x-two key={item.id} item={item} onpick={pick}></x-two></template>
  <slot name="g"><svg><use href="#b"></use></svg></slot>
  <lwc:component lwc:is={type}></lwc:component>
</template>`,
  `<template lwc:render-mode="light"><x-one><template lwc:slot-data="row"><p>{row}</p></template></x-one><slot></slot></template>`,
];

const RULES = [
  ':host(.a) p:dir(rtl) { top: 0 }',
  '.b { animation: 1s turn }',
  '@keyframes turn { to { top: 0 } }',
];
// The comments make it long enough to be cut, and cost little to compile.
const STYLE = `${RULES.join(`/*${' '.repeat(10_000)}*/`)} .c { top: 0 }`;

const EXTENSIONS = { script: 'js', template: 'html', style: 'css' };

function sampleJob(kind: SourceKind, source: string, more?: Partial<TransformJob>): TransformJob {
  const file = `myThing.${EXTENSIONS[kind]}`;
  return { kind, source, file, filename: file, namespace: 'x', name: 'myThing', scoped: false, ...more };
}

export function scriptSamples(): TransformJob[] {
  return [
    ...SCRIPTS.map((source) => sampleJob('script', source)),
    sampleJob('script', LIBRARY, { isLibrary: true }),
  ];
}

export function markupSamples(): TransformJob[] {
  return [
    ...TEMPLATES.map((source) => sampleJob('template', source)),
    sampleJob('style', `@import './other.css';${STYLE}`),
    sampleJob('style', STYLE, { scoped: true }),
    sampleJob('style', ''),
  ];
}

/** The jobs under each API version that a file of the run can have. */
export async function underApiVersions(
  jobs: TransformJob[],
  { compilers, hasOwnApiVersions }: TransformSettings,
): Promise<TransformJob[]> {
  if (!hasOwnApiVersions) return jobs;
  const { getAPIVersionFromNumber: nearest } = (await loadCompiler(compilers.shared)) as LwcShared;
  const [lowest, highest] = [nearest(1), nearest(undefined)];
  const versions = Array.from({ length: highest - lowest + 1 }, (_, index) => lowest + index);
  return versions.flatMap((apiVersion) => jobs.map((job) => ({ ...job, apiVersion })));
}
