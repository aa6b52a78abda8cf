/// <reference lib="dom" />
// Runs in the analysis page.
import type { Analysis, AnalyzedChunk, AnalyzedModule, AnalyzedPivot, Sizes } from '../types.ts';
import { chainTo, labelOf } from './chain.ts';
import { byId, element, kilobytes } from './elements.ts';
import { labelRow } from './label-table.ts';
import { type Box, tile } from './treemap.ts';

const HUES = [205, 160, 35, 280, 345, 90, 235, 15];
const TITLE_HEIGHT = 24;
const analysis = JSON.parse(byId('data').textContent ?? '') as Analysis;
const [pivots, measure, search] = [
  byId<HTMLSelectElement>('pivot'),
  byId<HTMLSelectElement>('measure'),
  byId<HTMLInputElement>('search'),
];
let zoomed: number | undefined;

const both = ({ size, gzipSize }: Sizes): string => `${kilobytes(size)} · ${kilobytes(gzipSize)} gzip`;
const weigh = (sizes: Sizes): number => (measure.value === 'size' ? sizes.size : sizes.gzipSize);

function placed(node: HTMLElement, { x, y, width, height }: Box): HTMLElement {
  Object.assign(node.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
  return node;
}

function draw(): void {
  const pivot = analysis.pivots[pivots.selectedIndex];
  if (!pivot) return;
  const total = (chunks: AnalyzedChunk[]): string =>
    both({
      size: chunks.reduce((sum, { size }) => sum + size, 0),
      gzipSize: chunks.reduce((sum, { gzipSize }) => sum + gzipSize, 0),
    });
  byId('start').textContent = total(pivot.chunks.filter(({ preload }) => preload));
  byId('all').textContent = total(pivot.chunks);
  const map = byId('map');
  const shown = pivot.chunks.filter((_, index) => index === (zoomed ?? index));
  map.replaceChildren(
    ...tile(shown, weigh, { x: 0, y: 0, width: map.clientWidth, height: map.clientHeight }).map(
      ([chunk, box]) => drawChunk(chunk, box, pivot),
    ),
  );
  byId('externals').replaceChildren(
    ...pivot.externals.map((module) =>
      element('button', { onclick: () => explain(module, undefined, pivot) }, module.name),
    ),
  );
}

function drawChunk(chunk: AnalyzedChunk, box: Box, pivot: AnalyzedPivot): HTMLElement {
  const index = pivot.chunks.indexOf(chunk);
  const zoom = (): void => {
    zoomed = zoomed === undefined ? index : undefined;
    draw();
  };
  const name = chunk.path.replace(/^js\/|\.\w+\.js$/g, '');
  const title = element(
    'button',
    { className: 'title', title: `${chunk.path}\n${both(chunk)}`, onclick: zoom },
    element('b', {}, zoomed === undefined ? name : `← ${name}`),
    ` ${kilobytes(weigh(chunk))}${chunk.preload ? '' : ' · lazy'}`,
  );
  const inside = { x: 0, y: TITLE_HEIGHT, width: box.width - 4, height: box.height - 4 - TITLE_HEIGHT };
  const tiles = tile(chunk.modules, weigh, inside).map(([module, spot]) => {
    const isFound = [module.name, ...module.specifiers].some((text) =>
      text.toLowerCase().includes(search.value.toLowerCase()),
    );
    const words =
      spot.width > 44 && spot.height > 20
        ? [
            element('b', {}, module.name.replace(/.*\//, '')),
            spot.height > 38 ? kilobytes(weigh(module)) : '',
          ]
        : [];
    const button = element(
      'button',
      {
        className: isFound ? 'module' : 'module faded',
        title: `${module.name}\n${both(module)}`,
        ariaLabel: module.name,
        onclick: () => explain(module, chunk, pivot),
      },
      ...words,
    );
    return placed(button, spot);
  });
  const node = placed(element('section', { className: 'chunk' }, title, ...tiles), box);
  node.style.setProperty('--hue', String(HUES[index % HUES.length]));
  return node;
}

function explain(module: AnalyzedModule, chunk: AnalyzedChunk | undefined, pivot: AnalyzedPivot): void {
  const steps = chainTo(module, pivot).map(({ name, isDynamic }) =>
    element('li', {}, element('code', {}, name), isDynamic ? ' (dynamic import)' : ''),
  );
  byId('details').replaceChildren(
    element('h2', {}, module.specifiers[0] ?? module.name.replace(/.*\//, '')),
    ...(chunk
      ? [element('p', {}, both(module), element('br', {}), 'in ', element('code', {}, chunk.path))]
      : []),
    element('h3', {}, 'Rule'),
    element('p', {}, module.rule),
    element('h3', {}, 'Chain of imports'),
    element('ol', {}, ...steps),
  );
}

document.title = byId('name').textContent = `Bundle of ${analysis.name}`;
pivots.append(...analysis.pivots.map((pivot) => element('option', {}, labelOf(pivot))));
byId('labels').append(...analysis.labels.map(labelRow));
byId('coverage').hidden = !analysis.labels[0]?.total;
pivots.addEventListener('input', () => (zoomed = undefined));
for (const control of [pivots, measure, search]) control.addEventListener('input', draw);
addEventListener('resize', draw);
draw();
