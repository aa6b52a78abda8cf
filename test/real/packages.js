import { component, install, project } from '../support/project.js';

/**
 * Popular packages of different shapes. `code` is a module whose default export gets an empty element on the page,
 * and returns what the package has done there.
 */
export const PACKAGES = [
  {
    name: 'd3',
    shape: 'a barrel of ES packages',
    code: `import { csvParse, max, scaleLinear, select } from 'd3';
      export default (box) => {
        const rows = csvParse('n\\n1\\n4', ({ n }) => Number(n));
        const width = scaleLinear([0, max(rows)], [0, 200]);
        select(box).append('svg').selectAll('rect').data(rows).join('rect').attr('width', width).attr('height', 5);
        return [...box.querySelectorAll('rect')].map((rect) => rect.getBBox().width);
      };`,
    expected: [50, 200],
  },
  {
    name: 'd3',
    shape: 'a module with effects behind a barrel that has none',
    code: `import { select } from 'd3';
      export default async (box) => {
        await select(box).transition().duration(20).style('opacity', 0.5).end();
        return getComputedStyle(box).opacity;
      };`,
    expected: '0.5',
  },
  {
    name: 'chart.js',
    shape: 'a subpath that registers its parts',
    code: `import Chart from 'chart.js/auto';
      export default (box) => {
        const canvas = box.appendChild(document.createElement('canvas'));
        const chart = new Chart(canvas, {
          type: 'bar',
          data: { labels: ['a'], datasets: [{ data: [3], backgroundColor: '#ff0000' }] },
          options: { animation: false, responsive: false },
        });
        const { x, y } = chart.getDatasetMeta(0).data[0].getCenterPoint();
        return [...canvas.getContext('2d').getImageData(x, y, 1, 1).data];
      };`,
    expected: [255, 0, 0, 255],
  },
  {
    name: 'lodash-es',
    shape: 'hundreds of ES modules with sideEffects: false, which probe for Node',
    code: `import { cloneDeep, debounce, groupBy, template } from 'lodash-es';
      export default async () => [
        cloneDeep(groupBy([1.2, 2.1, 1.7], Math.floor)),
        template('<%- a %>')({ a: '<' }),
        await new Promise((resolve) => ['first', 'last'].forEach(debounce(resolve, 5))),
      ];`,
    expected: [{ 1: [1.2, 1.7], 2: [2.1] }, '&lt;', 'last'],
  },
  {
    name: 'rxjs',
    shape: 'nested export conditions, and the helpers of tslib',
    code: `import { filter, firstValueFrom, interval, map, take, toArray } from 'rxjs';
      export default () =>
        firstValueFrom(interval(1).pipe(filter((n) => n % 2), map((n) => n * 10), take(3), toArray()));`,
    expected: [10, 30, 50],
  },
  {
    name: 'qs',
    shape: 'CommonJS, with a dependency whose browser field switches a file off',
    code: `import qs, { stringify } from 'qs';
      export default () => [qs.parse('a[b]=1&c[]=2'), stringify({ a: { b: [1] } }, { encode: false })];`,
    expected: [{ a: { b: '1' }, c: ['2'] }, 'a[b][0]=1'],
  },
  {
    name: 'dayjs',
    shape: 'UMD, with a locale and a plugin that share its instance',
    code: `import dayjs from 'dayjs';
      import 'dayjs/locale/de';
      import utc from 'dayjs/plugin/utc';
      dayjs.extend(utc);
      export default () => dayjs.utc('2024-03-05').locale('de').format('dddd, D. MMMM');`,
    expected: 'Dienstag, 5. März',
  },
  {
    name: 'lit',
    shape: 'browser and production conditions, and classes with static fields',
    code: `import { css, html, LitElement } from 'lit';
      import { repeat } from 'lit/directives/repeat.js';
      customElements.define('lit-list', class extends LitElement {
        static properties = { items: {} };
        static styles = css\`b { color: rgb(0, 128, 0); }\`;
        render() { return html\`\${repeat(this.items, (item) => html\`<b>\${item}</b>\`)}\`; }
      });
      export default async (box) => {
        const list = Object.assign(document.createElement('lit-list'), { items: ['a'] });
        await box.appendChild(list).updateComplete;
        list.items = ['b', 'c'];
        await list.updateComplete;
        return [...list.shadowRoot.querySelectorAll('b')].map((b) => b.textContent + getComputedStyle(b).color);
      };`,
    expected: ['brgb(0, 128, 0)', 'crgb(0, 128, 0)'],
  },
  {
    name: 'axios',
    shape: 'dual, with a browser field that replaces its files for Node',
    code: `import axios from 'axios';
      export default async () => {
        const { status, data, request } = await axios.get('/tides.json', { params: { at: 6 } });
        return [status, data, new URL(request.responseURL).search];
      };`,
    expected: [200, { high: 4.2 }, '?at=6'],
  },
  {
    name: 'uuid',
    shape: 'a node condition beside the default',
    code: `import { v4, v5, version } from 'uuid';
      export default () => [version(v4()), v5('python.org', v5.DNS)];`,
    expected: [4, '886313e1-3b8a-5372-9b90-0c9aee199e5d'],
  },
  {
    name: 'immer',
    shape: 'dual, and reads process.env.NODE_ENV',
    code: `import { produce } from 'immer';
      export default () => {
        const before = { list: [1], other: {} };
        const after = produce(before, (draft) => void draft.list.push(2));
        return [before.list, after.list, after.other === before.other, Object.isFrozen(after)];
      };`,
    expected: [[1], [1, 2], true, true],
  },
  {
    name: 'papaparse',
    shape: 'minified UMD, named by a browser field',
    code: `import Papa from 'papaparse';
      export default () => Papa.parse('a,b\\n1,"x,y"', { header: true, dynamicTyping: true }).data;`,
    expected: [{ a: 1, b: 'x,y' }],
  },
  {
    name: 'jszip',
    shape: 'a bundle with a require of its own, and code for Node that it does not call',
    code: `import JSZip from 'jszip';
      export default async () => {
        const zip = new JSZip().file('a.txt', 'ebb '.repeat(500));
        const bytes = await zip.generateAsync({ type: 'uint8array', compression: 'DEFLATE' });
        return [bytes.length < 200, (await (await JSZip.loadAsync(bytes)).file('a.txt').async('string')).length];
      };`,
    expected: [true, 2000],
  },
  {
    name: 'marked',
    shape: 'one ES module, with class fields',
    code: `import { marked } from 'marked';
      export default () => marked.parse('# Tide *table*');`,
    expected: '<h1>Tide <em>table</em></h1>\n',
  },
  {
    name: 'dompurify',
    shape: 'dual, and imported lazily',
    code: `export default async () => (await import('dompurify')).default.sanitize('<b onclick="a()">b</b>');`,
    expected: '<b>b</b>',
  },
];

/**
 * Writes an application that runs one entry of `PACKAGES`, and shows the result as JSON in an `<output>`.
 * Each has its own, so that no package gets by on what another one has imported.
 */
export function applicationUsing({ name, code }) {
  const folder = project({
    'package.json': { private: true, type: 'module' },
    'public/tides.json': { high: 4.2 },
    'src/modules/x/use/use.js': code,
    'src/modules/x/app/app.html': '<template><output lwc:if={shown}>{shown}</output></template>',
    'src/modules/x/app/app.js': component(
      `shown;
      async connectedCallback() {
        const box = document.body.appendChild(document.createElement('div'));
        try {
          this.shown = JSON.stringify(await use(box));
        } catch (error) {
          this.shown = JSON.stringify({ thrown: String(error) });
        }
      }`,
      `import use from 'x/use';`,
    ),
  });
  return install(folder, { [name]: name });
}
