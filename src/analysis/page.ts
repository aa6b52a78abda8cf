import { readFileSync } from 'node:fs';
import { inlineJson } from '../html/markup.ts';
import type { Analysis } from './types.ts';

const STYLE = `
:root { color-scheme: light dark; --ink: light-dark(#1b2733, #e4eaf0); --soft: light-dark(#5b6b7a, #9aa9b7); --line: light-dark(#d8dfe6, #313d49); }
* { box-sizing: border-box; }
body { margin: 0; padding: 20px 24px; font: 14px/1.45 system-ui, sans-serif; color: var(--ink); background: light-dark(#f7f9fb, #141b22); }
header { display: flex; flex-wrap: wrap; gap: 12px 24px; align-items: end; margin-bottom: 14px; }
h1 { margin: 0 auto 0 0; font-size: 22px; }
h2 { margin: 0 0 6px; font-size: 16px; }
h3, label, header div { font-size: 12px; color: var(--soft); }
h3 { margin: 18px 0 4px; }
label > *, header b { display: block; font-size: 14px; color: var(--ink); height: 30px; line-height: 30px; }
select, input { border: 1px solid var(--line); border-radius: 6px; padding: 0 8px; background: Canvas; }
p { margin: 0; }
code { font: 12.5px ui-monospace, monospace; }
main { display: grid; grid-template-columns: minmax(0, 1fr) 300px; gap: 16px; }
#map { position: relative; height: max(420px, 64vh); }
aside, #coverage { padding: 16px; border: 1px solid var(--line); border-radius: 8px; background: Canvas; overflow-wrap: anywhere; }
ol, ul { margin: 0; padding-left: 22px; }
button { font: inherit; color: inherit; cursor: pointer; }
.chunk { position: absolute; overflow: hidden; border: 2px solid light-dark(#f7f9fb, #141b22); border-radius: 7px; background: hsl(var(--hue) 48% 33%); }
.chunk button { display: block; border: 0; text-align: left; font-size: 12px; overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
.title { width: 100%; height: 24px; padding: 0 8px; color: #fff; background: none; }
.chunk .module { position: absolute; padding: 0; text-align: center; background: light-dark(hsl(var(--hue) 58% 87%), hsl(var(--hue) 30% 22%)); box-shadow: inset -1px -1px hsl(var(--hue) 35% 55% / 0.6); }
.module b { display: block; padding: 0 4px; font-weight: 500; overflow: hidden; text-overflow: ellipsis; }
.chunk .module:is(:hover, :focus) { background: light-dark(hsl(var(--hue) 70% 74%), hsl(var(--hue) 40% 34%)); }
.faded { opacity: 0.2; }
#externals:not(:empty)::before { content: 'Left out'; display: block; margin: 18px 0 4px; font-size: 12px; font-weight: 700; color: var(--soft); }
#externals button { margin: 0 4px 4px 0; border: 1px solid var(--line); border-radius: 6px; background: none; }
#coverage { margin-top: 16px; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th, td { padding: 5px 12px 5px 0; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line); }
thead th { font-size: 12px; color: var(--soft); }
thead th:last-child { width: 50%; }
meter { width: 60%; }
@media (width < 760px) { main { grid-template-columns: minmax(0, 1fr); } }`;

const BODY = `<header>
<h1 id="name"></h1>
<div>At the start<b id="start"></b></div>
<div>In all<b id="all"></b></div>
<label>Pivot<select id="pivot"></select></label>
<label>Area<select id="measure"><option value="gzipSize">Gzip size<option value="size">Raw size</select></label>
<label>Find a module<input id="search" type="search"></label>
</header>
<main><div id="map"></div><aside><div id="details">Choose a module to see why it is there, or a chunk's name to zoom in.</div><div id="externals"></div></aside></main>
<section id="coverage"><h2>Label coverage</h2><table><thead><tr><th>Locale<th>Share<th>Translated<th>Fallen back or missing<tbody id="labels"></table></section>`;

/** One page that needs no other file. */
export function analysisPage(analysis: Analysis): string {
  const code = readFileSync(new URL('analysis-page.js', import.meta.url), 'utf8');
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Bundle</title>
<style>${STYLE}</style>
${BODY}
<script id="data" type="application/json">${inlineJson(analysis)}</script>
<script type="module">${code}</script>
`;
}
